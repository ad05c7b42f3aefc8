-- Starts one language server for each project, and speaks to it.

local M = {}

local NAME = 'enface'
local POLL_MS = 200
local ONLY_IN_TRANSLATIONS = {
  ['textDocument/completion'] = true,
  ['textDocument/definition'] = true,
  ['textDocument/hover'] = true,
}

local reported_missing = false

---@return vim.lsp.Client[]
function M.clients(buf)
  return vim.tbl_filter(function(client)
    return not client:is_stopped()
  end, vim.lsp.get_clients({ name = NAME, bufnr = buf }))
end

---@return vim.lsp.Client?
function M.client(buf)
  return M.clients(buf)[1]
end

--- For a command of the user's.
function M.client_or_complain()
  local client = M.client(0)
  if not client then
    vim.notify('enface is not running for this file; see :checkhealth enface')
  end
  return client
end

--- The parameters that name the cursor.
function M.at_cursor(client, more)
  return vim.tbl_extend('error', vim.lsp.util.make_position_params(0, client.offset_encoding), more)
end

--- Calls back once the models are loaded.
function M.when_ready(buf, callback)
  vim.defer_fn(function()
    local client = vim.api.nvim_buf_is_loaded(buf) and M.client(buf)
    if not client then
      return
    end
    require('enface.status').ask(client, buf, function(status)
      if status and status.ready then
        callback()
      elseif status then
        M.when_ready(buf, callback)
      end
    end)
  end, POLL_MS)
end

local function root_of(buf)
  local file = vim.api.nvim_buf_get_name(buf)
  local cwd = vim.fn.getcwd()
  return vim.fs.root(file, 'enface.toml')
    or vim.fs.root(file, '.git')
    or (vim.fs.relpath(cwd, file) and cwd)
    or vim.fs.dirname(file)
end

local function show_message(_, params)
  local levels = { vim.log.levels.ERROR, vim.log.levels.WARN }
  local level, text = levels[params.type], 'enface: ' .. params.message
  if not level and vim.fn.strdisplaywidth(text) > vim.v.echospace then
    -- A longer line would stop the typing with a hit-enter prompt.
    local rest = '… :checkhealth enface'
    text = vim.fn.strcharpart(text, 0, vim.v.echospace - vim.fn.strchars(rest)) .. rest
  end
  vim.notify(text, level or vim.log.levels.INFO)
end

--- The server must see sources too, but Neovim should leave K, CTRL-] and 'omnifunc' alone there.
local function confine_to_translations(client)
  local supports_method = client.supports_method
  client.supports_method = function(self, method, buf)
    if ONLY_IN_TRANSLATIONS[method] then
      return type(buf) == 'number' and vim.b[buf].enface_translation == true
    end
    return supports_method(self, method, buf)
  end
end

--- Starts the buffer's server, unless it runs.
---@param attach boolean whether the server is told of the buffer
---@return integer? client_id
function M.start(buf, attach)
  if M.client(buf) or not vim.startswith(vim.uri_from_bufnr(buf), 'file:') then
    return
  end
  local program, problem = require('enface.program').find()
  if not program then
    if not reported_missing then
      reported_missing = true
      vim.notify('enface: ' .. problem, vim.log.levels.WARN)
    end
    return
  end
  return vim.lsp.start({
    name = NAME,
    cmd = { program, 'serve' },
    root_dir = root_of(buf),
    init_options = { reportsActivity = true, editsByCommand = true },
    capabilities = {
      workspace = { workspaceEdit = { documentChanges = true } },
      textDocument = {
        inlineCompletion = { dynamicRegistration = false },
        hover = { contentFormat = { 'plaintext' } }, -- Neovim would show Markdown's escapes
      },
    },
    handlers = {
      ['window/showMessage'] = show_message,
      ['window/showDocument'] = require('enface.concordance').show,
      ['workspace/applyEdit'] = require('enface.sync').apply_edit,
      ['enface/logState'] = require('enface.log').hear,
    },
    on_init = function(client)
      confine_to_translations(client)
      require('enface.sync').take_over(client)
    end,
    on_attach = function(_, attached)
      require('enface.follower').watch(attached)
    end,
  }, { bufnr = buf, attach = attach })
end

function M.stop_all()
  reported_missing = false
  for _, client in ipairs(M.clients()) do
    for buf in pairs(client.attached_buffers) do
      vim.lsp.buf_detach_client(buf, client.id)
    end
    client:stop()
  end
end

return M
