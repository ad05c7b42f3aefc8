-- A record of the cursor and its line. An answer that comes late, or a key that comes early, is
-- judged against the buffer as it is, because Neovim reports no edits while keys are waiting.

local M = {}

---@class enface.Place
---@field buf integer
---@field row integer from 0
---@field lines integer how many the buffer has
---@field before string the line up to the cursor
---@field after string the rest of the line

---@return enface.Place
function M.here()
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  local line = vim.api.nvim_get_current_line()
  return {
    buf = vim.api.nvim_get_current_buf(),
    row = row - 1,
    lines = vim.api.nvim_buf_line_count(0),
    before = line:sub(1, column),
    after = line:sub(column + 1),
  }
end

--- What was typed at the place since, or nil if anything else has happened.
---@param place enface.Place
---@return string?
function M.typed_since(place)
  local now = M.here()
  local in_line = now.buf == place.buf and now.row == place.row and now.lines == place.lines
  if in_line and now.after == place.after and vim.startswith(now.before, place.before) then
    return now.before:sub(#place.before + 1)
  end
end

--- The byte offset in the place's line at which a range from the server starts.
function M.start_of(place, range, encoding)
  return vim.str_byteindex(place.before, encoding, range.start.character, false)
end

local function position(mark, encoding, past)
  local line = vim.fn.getline(mark[2])
  local column = math.min(mark[3] - 1, #line)
  if past then
    column = column + #vim.fn.matchstr(line, '.', column)
  end
  return { line = mark[2] - 1, character = vim.str_utfindex(line, encoding, column, false) }
end

--- The two ends of a selection of the given mode, in the order of the marks.
local function ends(one, other, mode, encoding)
  local forwards = other[2] < one[2] or (other[2] == one[2] and other[3] <= one[3])
  local first, last = unpack(forwards and { other, one } or { one, other })
  if mode == 'V' then
    first[3], last[3] = 1, vim.v.maxcol
  end
  first, last = position(first, encoding), position(last, encoding, vim.o.selection ~= 'exclusive')
  if forwards then
    return last, first
  end
  return first, last
end

local function is_selecting()
  return vim.fn.mode():find('^[vV\22]') ~= nil
end

--- The cursor, and the other end of the selection if there is one.
---@return lsp.Position, lsp.Position?
function M.selection(encoding)
  if is_selecting() then
    return ends(vim.fn.getpos('.'), vim.fn.getpos('v'), vim.fn.mode(), encoding)
  end
  return position(vim.fn.getpos('.'), encoding)
end

--- What a command acts on: the selection, which it ends, or else the cursor.
---@param from_marks? boolean the selection has ended already, by `:`
---@return lsp.Range
function M.take_range(encoding, from_marks)
  if is_selecting() then
    vim.cmd.normal({ vim.keycode('<Esc>'), bang = true })
  elseif not from_marks then
    local cursor = M.selection(encoding)
    return { start = cursor, ['end'] = cursor }
  end
  local last, first = ends(vim.fn.getpos("'>"), vim.fn.getpos("'<"), vim.fn.visualmode(), encoding)
  return { start = first, ['end'] = last }
end

return M
