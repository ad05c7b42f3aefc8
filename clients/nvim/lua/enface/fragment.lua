-- Translates the fragment at the cursor, or the selection.

local place = require('enface.place')
local server = require('enface.server')

local M = {}

local KIND = 'refactor.rewrite.translate'
local INVOKED = 1

--- Calls back with the actions, best first, and a function that takes one. If there is none, the
--- server says why.
local function with_actions(from_marks, choose)
  local client, buf = server.client_or_complain(), vim.api.nvim_get_current_buf()
  if not client then
    return
  end
  local params = {
    textDocument = { uri = vim.uri_from_bufnr(buf) },
    range = place.take_range(client.offset_encoding, from_marks),
    context = { diagnostics = {}, only = { KIND }, triggerKind = INVOKED },
  }
  client:request('textDocument/codeAction', params, function(_, actions)
    if actions and #actions > 0 then
      choose(actions, function(action)
        if action then
          client:exec_cmd(action.command, { bufnr = buf })
        end
      end)
    end
  end, buf)
end

function M.translate(from_marks)
  with_actions(from_marks, function(actions, take)
    take(vim.iter(actions):find(function(action)
      return action.isPreferred
    end))
  end)
end

function M.choose(from_marks)
  with_actions(from_marks, function(actions, take)
    vim.ui.select(actions, {
      prompt = 'Translations:',
      format_item = function(action)
        return action.title
      end,
    }, take)
  end)
end

return M
