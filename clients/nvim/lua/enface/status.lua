-- The state of the server in a few words, for a status line.

local log = require('enface.log')

local M = {}

-- The server does not announce that a problem has come or gone.
local POLL_MS = 3000

--- Each client's last answer to `enface.status`, and when it was asked for.
---@type table<vim.lsp.Client, { status: table?, asked: integer }>
local known = setmetatable({}, { __mode = 'k' })

--- Calls back with the status, or with nil.
function M.ask(client, buf, callback)
  known[client] = known[client] or {}
  known[client].asked = vim.uv.now()
  client:request('workspace/executeCommand', { command = 'enface.status' }, function(_, status)
    if not vim.deep_equal(status, known[client].status) then
      known[client].status = status
      vim.cmd('redrawstatus!')
    end
    callback(status)
  end, buf)
end

local function summary(status)
  local targets, troubled = {}, #status.problems > 0
  for _, project in ipairs(status.projects) do
    table.insert(targets, project.targetLanguage)
    troubled = troubled or project.model == 'failed' or project.neural.state == 'failed'
  end
  local languages = #targets > 0
      and ('%s → %s'):format(status.projects[1].sourceLanguage, table.concat(targets, ', '))
    or 'enface'
  return languages .. (troubled and ' (see :checkhealth enface)' or status.ready and '' or '…')
end

--- Never waits: a status line is drawn after every key.
function M.line(client, buf)
  local last = known[client]
  if not last or vim.uv.now() - last.asked > POLL_MS then
    M.ask(client, buf, function() end)
  end
  local words = last and last.status and summary(last.status) or 'enface…'
  return log.label(buf) == '' and words or ('%s  %s'):format(words, log.label(buf))
end

return M
