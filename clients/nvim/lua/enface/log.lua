-- Tells the server's keystroke log what the protocol does not: times, causes, the cursor and what
-- became of each suggestion. Shows whether the log is on.

local place = require('enface.place')
local server = require('enface.server')

local M = {}

local ACTIVITY = 'enface/activity'
local WINBAR = "%=%{v:lua.require'enface.log'.label(0)} "
local LABELS = { on = '● logging keys', paused = '○ log paused', failed = '✗ log failed' }
local NORMAL_KEYS = { u = 'undo', [vim.keycode('<C-r>')] = 'redo', p = 'paste', P = 'paste' }
local MENU_KEYS = vim.tbl_map(vim.keycode, { '<C-o>', '<C-n>', '<C-p>', '<C-y>', '<C-e>' })

local group = vim.api.nvim_create_augroup('enface.log', {})
local watching_keys = false
local key, key_mode, key_before = '', '', ''

--- The cause of the changes that the plugin itself is making.
---@type string?
M.cause = nil

local function now()
  local seconds, microseconds = vim.uv.gettimeofday()
  return seconds * 1000 + math.floor(microseconds / 1000)
end

--- Until the server has said, keys may be on their way to a log.
local function may_be_logged(buf)
  local log = vim.b[buf].enface_log
  return log == nil or log.state == 'on'
end

local function cause()
  if M.cause then
    return M.cause
  elseif key_mode == 'n' and key_before ~= 'r' and NORMAL_KEYS[key] then
    return NORMAL_KEYS[key]
  elseif vim.list_contains(MENU_KEYS, key) and vim.fn.complete_info({ 'mode' }).mode == 'omni' then
    return 'suggestion'
  end
  return 'key'
end

--- To be called just before the server is told of a change.
function M.stamp(client, buf, document)
  if may_be_logged(buf) then
    client:notify(ACTIVITY, {
      textDocument = { uri = document.uri },
      version = document.version,
      time = now(),
      cause = cause(),
    })
  end
end

--- Reports the cursor, with `shown` or `accepted` if given.
function M.report(more)
  local client = may_be_logged(0) and server.client(0)
  if client then
    local cursor, anchor = place.selection(client.offset_encoding)
    local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, time = now() }
    params.cursor, params.anchor = cursor, anchor
    client:notify(ACTIVITY, vim.tbl_extend('error', params, more or {}))
  end
end

function M.label(buf)
  local log = vim.b[buf].enface_log
  local label = log and LABELS[log.state] or ''
  return log and not log.suggesting and label .. ', without suggestions for now' or label
end

local function show(buf)
  local wanted = require('enface.config').options.show_log and M.label(buf) ~= ''
  for _, win in ipairs(vim.fn.win_findbuf(buf)) do
    local winbar = vim.wo[win].winbar
    if wanted and winbar == '' then
      vim.wo[win][0].winbar = WINBAR
    elseif not wanted and winbar == WINBAR then
      vim.wo[win][0].winbar = ''
    end
  end
  vim.cmd('redrawstatus!')
end

--- The protocol has no word for undo or paste, so they are told by their keys.
local function watch_keys()
  watching_keys = true
  vim.on_key(function(pressed)
    key_before, key, key_mode = key, pressed, vim.api.nvim_get_mode().mode
  end)
  local paste = vim.paste
  vim.paste = function(lines, phase) -- the documented way to hear of a paste from the terminal
    key, key_mode, key_before = 'p', 'n', ''
    return paste(lines, phase)
  end
end

--- The handler of `enface/logState`.
function M.hear(_, params)
  local buf = vim.uri_to_bufnr(params.uri)
  local before = M.label(buf)
  if params.state == 'on' and not watching_keys then
    watch_keys()
  end
  vim.b[buf].enface_log = { state = params.state, suggesting = params.suggesting }
  show(buf)
  local in_winbar = vim.wo.winbar == WINBAR
  if buf == vim.api.nvim_get_current_buf() and M.label(buf) ~= before and not in_winbar then
    vim.notify('enface: ' .. (M.label(buf) ~= '' and M.label(buf) or 'keys are not logged'))
  end
  if not params.suggesting then
    require('enface.ghost').clear()
  end
end

function M.set_paused(paused)
  if #server.clients() == 0 then
    return vim.notify('enface is not running; see :checkhealth enface')
  end
  for _, client in ipairs(server.clients()) do
    client:request('workspace/executeCommand', {
      command = paused and 'enface.pauseLog' or 'enface.resumeLog',
    }, function() end)
  end
end

function M.watch(buf)
  local function on(events, callback)
    vim.api.nvim_create_autocmd(events, { group = group, buffer = buf, callback = callback })
  end
  vim.api.nvim_clear_autocmds({ group = group, buffer = buf })
  on({ 'CursorMoved', 'CursorMovedI', 'ModeChanged' }, function()
    M.report()
  end)
  on('BufWinEnter', function()
    show(buf)
  end)
  on('LspDetach', function(event)
    if (vim.lsp.get_client_by_id(event.data.client_id) or {}).name == 'enface' then
      vim.b[buf].enface_log = nil
      show(buf)
    end
  end)
end

return M
