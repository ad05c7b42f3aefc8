-- Alternatives in the completion menu, on CTRL-X CTRL-O. Neovim's own LSP 'omnifunc' would cut
-- each of them down to its first word.

local place = require('enface.place')
local server = require('enface.server')

local M = {}

local PATIENCE_MS = 2000
local CANCEL = -3 -- see :help complete-functions

local matches = {}

--- What the items cover of the line.
M.typed = ''

function M.omnifunc(find_start)
  if find_start == 0 then
    return matches
  end
  local client = server.client(0)
  local params = client and server.at_cursor(client, {})
  local answer = client and client:request_sync('textDocument/completion', params, PATIENCE_MS, 0)
  local items = answer and answer.result and answer.result.items or {}
  if #items == 0 then
    return CANCEL
  end
  matches = vim.tbl_map(function(item)
    return {
      word = (item.textEdit.newText:gsub('\r\n?', '\n')),
      abbr = item.label,
      menu = item.detail,
      user_data = 'enface',
    }
  end, items)
  -- The server gives all items the same range.
  local here = place.here()
  local start = place.start_of(here, items[1].textEdit.range, client.offset_encoding)
  M.typed = here.before:sub(start + 1)
  return start
end

return M
