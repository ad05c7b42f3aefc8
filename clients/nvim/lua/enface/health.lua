-- :checkhealth enface

local server = require('enface.server')

local M = {}

local PATIENCE_MS = 5000

local function check_program()
  local program, problem = require('enface.program').find()
  if not program then
    return vim.health.error(problem, "Install it, or name it: setup({ command = '/path/enface' })")
  end
  local result = vim.system({ program, '--version' }, { text = true }):wait(PATIENCE_MS)
  if result.code == 0 then
    vim.health.ok(('%s, at %s'):format(vim.trim(result.stdout), program))
  else
    vim.health.error(('%s --version failed: %s'):format(program, vim.trim(result.stderr or '')))
  end
end

local function check_project(project)
  local report = project.model == 'failed' and vim.health.error or vim.health.ok
  report(
    ('%s: %s to %s, %s units, model %s'):format(
      project.root,
      project.sourceLanguage,
      project.targetLanguage,
      project.units,
      project.model
    )
  )
  local neural = project.neural
  local levels = { ready = vim.health.ok, failed = vim.health.error }
  report = levels[neural.state] or vim.health.info
  report(neural.reason ~= '' and neural.reason or ('%s: %s'):format(neural.name, neural.state))
  if project.keylog.state ~= 'off' then
    report = project.keylog.state == 'failed' and vim.health.error or vim.health.info
    report('Keystroke log: ' .. project.keylog.state)
  end
  if type(project.assumption) == 'string' and project.assumption ~= '' then
    vim.health.info(project.assumption)
  end
end

local function check_server(client)
  vim.health.start('Server for ' .. client.root_dir)
  local params = { command = 'enface.status' }
  local answer = client:request_sync('workspace/executeCommand', params, PATIENCE_MS)
  if not (answer and answer.result) then
    local advice = { ':Enface restart', 'See ' .. vim.lsp.log.get_filename() }
    return vim.health.error('It does not answer.', advice)
  end
  vim.iter(answer.result.projects):each(check_project)
  for _, problem in ipairs(answer.result.problems) do
    vim.health.error(problem)
  end
  if #answer.result.projects == 0 then
    vim.health.warn('No translation was found here.', 'Run `enface init` in the project.')
  end
end

function M.check()
  vim.health.start('enface')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('enface needs Neovim 0.11 or later.')
  end
  check_program()
  local clients = server.clients()
  if #clients == 0 then
    vim.health.info('No server is running. One starts with the first Markdown, text or PO file.')
  end
  vim.iter(clients):each(check_server)
end

return M
