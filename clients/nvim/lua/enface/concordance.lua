-- Searches the memory for a phrase, and shows the page that the server writes.

local place = require('enface.place')
local server = require('enface.server')

local M = {}

local api = vim.api
local page ---@type integer?

---@param phrase string if empty, the selection; without one, the translator is asked
function M.search(phrase, from_marks)
  local client, buf = server.client_or_complain(), api.nvim_get_current_buf()
  if not client then
    return
  end
  local function send(wanted)
    if wanted and vim.trim(wanted) ~= '' then
      local arguments = { vim.uri_from_bufnr(buf), wanted }
      client:exec_cmd({ command = 'enface.concordance', arguments = arguments }, { bufnr = buf })
    end
  end
  if phrase == '' then
    local range = place.take_range('utf-8', from_marks)
    local first, last = range.start, range['end']
    local lines =
      api.nvim_buf_get_text(buf, first.line, first.character, last.line, last.character, {})
    phrase = table.concat(lines, ' ')
  end
  if phrase ~= '' then
    send(phrase)
  else
    vim.ui.input({ prompt = 'Search the memory for: ' }, send)
  end
end

local function new_page()
  local buf = api.nvim_create_buf(false, true)
  vim.bo[buf].bufhidden = 'wipe'
  vim.keymap.set('n', 'q', '<Cmd>close<CR>', { buffer = buf, desc = 'Close the concordance' })
  return buf
end

--- The handler of `window/showDocument`. Neovim's own would put the page in the translation's place.
function M.show(_, params)
  page = page and api.nvim_buf_is_loaded(page) and page or new_page()
  require('enface.page').draw(page, vim.fn.readfile(vim.uri_to_fname(params.uri)))
  vim.cmd.stopinsert()
  local win = vim.fn.bufwinid(page)
  if win == -1 then
    win = api.nvim_open_win(page, true, { split = 'below', win = -1 })
    pcall(api.nvim_buf_set_name, page, 'enface://concordance')
    local options = vim.wo[win][0]
    options.wrap, options.linebreak, options.spell, options.winbar = true, true, false, ''
  end
  api.nvim_set_current_win(win)
  api.nvim_win_set_cursor(win, { 1, 0 })
  return { success = true }
end

return M
