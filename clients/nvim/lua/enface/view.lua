-- The source beside the translation, with the current sentence marked.

local config = require('enface.config')

local M = {}

local api = vim.api
local namespace = api.nvim_create_namespace('enface.source')
local group = api.nvim_create_augroup('enface.view', {})
-- Narrower than this, the source goes above the translation.
local SIDE_BY_SIDE_COLUMNS = 110

--- The view of each tab page: its window and buffer, and the window and buffer that it follows.
---@type table<integer, { win: integer, holder: integer, owner: integer, translation: integer }>
local views = {}
--- For each translation, a read-only buffer with the server's text of its source. The server's
--- ranges fit that text whatever the file's encoding, and a slip cannot edit the source.
---@type table<integer, { buf: integer, revision: string }>
local copies = {}
local marked ---@type integer?
local dismissed = false

local function current_view()
  local view = views[api.nvim_get_current_tabpage()]
  return view and api.nvim_win_is_valid(view.win) and view or nil
end

local function copy_of(translation)
  local copy = copies[translation]
  return copy and api.nvim_buf_is_loaded(copy.buf) and copy or nil
end

function M.revision(translation)
  return (copy_of(translation) or {}).revision
end

--- The buffer that the answer's range refers to.
local function holder_of(translation, source)
  if not source.revision then
    return translation
  end
  local copy = copy_of(translation)
  if source.text then
    local buf = copy and copy.buf or api.nvim_create_buf(false, true)
    vim.bo[buf].modifiable = true
    local lines = vim.split(source.text:gsub('\r\n?', '\n'):gsub('\n$', ''), '\n')
    api.nvim_buf_set_lines(buf, 0, -1, false, lines)
    vim.bo[buf].modifiable = false
    vim.bo[buf].syntax = vim.bo[translation].filetype
    local name = 'source://' .. vim.fn.fnamemodify(vim.uri_to_fname(source.uri), ':~:.')
    pcall(api.nvim_buf_set_name, buf, name) -- taken, if two translations share this source
    copy = { buf = buf, revision = source.revision }
    copies[translation] = copy
  end
  return copy and copy.buf
end

local function close()
  local view = current_view()
  views[api.nvim_get_current_tabpage()] = nil
  if view then
    pcall(api.nvim_win_close, view.win, false) -- the last window cannot be closed
  end
end

local function open(holder)
  local wide = api.nvim_win_get_width(0) >= SIDE_BY_SIDE_COLUMNS
  local win = api.nvim_open_win(holder, false, { split = wide and 'right' or 'above', win = 0 })
  local options = vim.wo[win][0]
  options.wrap, options.linebreak, options.spell, options.foldenable = true, true, false, false
  views[api.nvim_get_current_tabpage()] = { win = win }
end

function M.unmark()
  if marked and api.nvim_buf_is_valid(marked) then
    api.nvim_buf_clear_namespace(marked, namespace, 0, -1)
  end
  marked = nil
end

local function locate(buf, position, encoding)
  local row = math.min(position.line, api.nvim_buf_line_count(buf) - 1)
  local line = api.nvim_buf_get_lines(buf, row, row + 1, true)[1]
  if row < position.line then
    return { row, #line }
  end
  return { row, vim.str_byteindex(line, encoding, position.character, false) }
end

local function reveal(win, first, last)
  local function height_from(row)
    return api.nvim_win_text_height(win, { start_row = row, end_row = first[1] - 1 }).all
  end
  api.nvim_win_call(win, function()
    local hidden = first[1] + 1 < vim.fn.line('w0') or last[1] + 1 >= vim.fn.line('w$')
    api.nvim_win_set_cursor(win, { first[1] + 1, first[2] })
    if hidden then
      -- A third of the way down. By hand, because no Normal-mode command should run mid-insertion.
      local top, room = first[1], api.nvim_win_get_height(win) / 3
      while top > 0 and height_from(top - 1) <= room do
        top = top - 1
      end
      vim.fn.winrestview({ topline = top + 1 })
    end
  end)
end

--- Shows the server's answer about the cursor in the current window.
---@param asked? boolean the user wants the view, even where the source is in the same buffer
function M.follow(source, encoding, asked)
  local translation, owner = api.nvim_get_current_buf(), api.nvim_get_current_win()
  local holder = holder_of(translation, source)
  M.unmark()
  if not holder then
    return
  end
  local first = locate(holder, source.range.start, encoding)
  local last = locate(holder, source.range['end'], encoding)
  api.nvim_buf_set_extmark(holder, namespace, first[1], first[2], {
    end_row = last[1],
    end_col = last[2],
    hl_group = 'EnfaceSentence',
  })
  marked = holder

  local view = current_view()
  if view and view.win == owner then
    return
  end
  if view and api.nvim_win_get_buf(view.win) ~= holder then
    close()
    view = nil
  end
  local wanted = holder ~= translation and config.options.open_source and not dismissed
  local has_room = not vim.wo.diff and api.nvim_win_get_config(owner).relative == ''
  if not view and (asked or (wanted and has_room)) then
    dismissed = not pcall(open, holder)
    view = current_view()
  end
  if view then
    view.owner, view.translation, view.holder = owner, translation, holder
    if vim.wo[owner].winbar ~= '' and vim.wo[view.win].winbar == '' then
      vim.wo[view.win][0].winbar = ' ' -- so that the two texts start level
    end
    reveal(view.win, first, last)
  end
end

--- Closes the view, if there is one, and keeps it closed until it is asked for.
function M.dismiss()
  local view = current_view()
  if view then
    dismissed = dismissed or view.holder ~= view.translation
    close()
  end
  return view ~= nil
end

local function close_if_orphaned()
  local view = current_view()
  if not view then
    return
  end
  if api.nvim_win_get_buf(view.win) ~= view.holder then
    views[api.nvim_get_current_tabpage()] = nil -- the user has taken the window for something else
    dismissed = true
  elseif vim.fn.winbufnr(view.owner) ~= view.translation then
    close()
  end
end

local function on(events, callback)
  api.nvim_create_autocmd(events, { group = group, callback = callback })
end

on({ 'BufWinEnter', 'BufEnter' }, vim.schedule_wrap(close_if_orphaned))
on('WinClosed', function(event)
  local view = current_view()
  if view and view.win == tonumber(event.match) and view.holder ~= view.translation then
    dismissed = true
  end
end)
-- Otherwise `:q` in the translation would leave the view behind, and Neovim running.
on('QuitPre', function()
  local view = current_view()
  if view and view.owner == api.nvim_get_current_win() then
    close()
  end
end)
on('BufUnload', function(event)
  local copy = copy_of(event.buf)
  copies[event.buf] = nil
  if copy then
    vim.schedule(function()
      close_if_orphaned()
      if (current_view() or {}).holder == copy.buf then
        close()
      end
      pcall(api.nvim_buf_delete, copy.buf, { force = true })
    end)
  end
end)

return M
