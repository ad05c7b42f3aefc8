-- Asks the server about the cursor as it moves, and acts on the answer.

local ghost = require('enface.ghost')
local log = require('enface.log')
local server = require('enface.server')
local translation = require('enface.translation')
local view = require('enface.view')

local M = {}

local group = vim.api.nvim_create_augroup('enface.follower', {})
-- Long enough for the request for ghost text to reach the server first.
local DELAY_MS = 30
local MOVES = {
  'BufEnter',
  'WinEnter',
  'InsertEnter',
  'CursorMoved',
  'CursorMovedI',
  'TextChanged',
  'TextChangedI',
}

local scheduled = false

local function look(view_asked)
  local buf, client = vim.api.nvim_get_current_buf(), server.client(0)
  if not client then
    return
  end
  local params = server.at_cursor(client, { revision = view.revision(buf) })
  client:request('enface/source', params, function(_, answer)
    if not answer or buf ~= vim.api.nvim_get_current_buf() then
      return
    end
    if answer.isTarget and not vim.b.enface_translation then
      translation.equip()
    end
    if answer.source then
      view.follow(answer.source, client.offset_encoding, view_asked)
    else
      view.unmark()
      if view_asked then
        vim.notify('enface knows no source for the text at the cursor.')
      end
    end
  end, buf)
end

local function schedule()
  if not scheduled then
    scheduled = true
    vim.defer_fn(function()
      scheduled = false
      look(false)
    end, DELAY_MS)
  end
end

--- Follows the cursor in a buffer that the server has just been given.
function M.watch(buf)
  -- Reading the file again, or losing the server, resets what `equip` has set.
  vim.b[buf].enface_translation = nil
  vim.api.nvim_clear_autocmds({ group = group, buffer = buf })
  vim.api.nvim_create_autocmd(MOVES, { group = group, buffer = buf, callback = schedule })
  log.watch(buf)
  look(false)
  server.when_ready(buf, ghost.refresh) -- the models may have a suggestion where there was none
end

function M.toggle_view()
  if view.dismiss() then
    return
  end
  if server.client_or_complain() then
    look(true)
  end
end

return M
