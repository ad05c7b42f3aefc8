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

return M
