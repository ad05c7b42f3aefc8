-- Which buffers the server is told of. By name, since Neovim knows no file type for some formats.

local M = {}

local POLL_MS = 100

--- Whether the project's configuration has the suffix, so that it is worth asking the server.
local function may_be_named(file, suffix)
  local root = vim.fs.root(file, 'enface.toml')
  local read, lines = pcall(vim.fn.readfile, vim.fs.joinpath(root or '', 'enface.toml'))
  return root and read and table.concat(lines, '\n'):lower():find('%' .. suffix .. '["\']')
end

local function attach_if_listed(client_id, buf, suffix)
  local client = vim.lsp.get_client_by_id(client_id)
  if not client or client:is_stopped() or not vim.api.nvim_buf_is_loaded(buf) then
    return
  elseif not client.initialized then
    return vim.defer_fn(function()
      attach_if_listed(client_id, buf, suffix)
    end, POLL_MS)
  end
  require('enface.status').ask(client, buf, function(status)
    if status and vim.list_contains(status.suffixes or {}, suffix) then
      require('enface.server').start(buf, true)
    end
  end)
end

function M.attach_if_wanted(buf)
  local file = vim.api.nvim_buf_get_name(buf)
  local suffix = (file:match('%.%w+$') or ''):lower()
  if vim.list_contains(require('enface.suffixes'), suffix) then
    require('enface.server').start(buf, true)
  elseif suffix ~= '' and may_be_named(file, suffix) then
    local client_id = require('enface.server').start(buf, false)
    if client_id then
      attach_if_listed(client_id, buf, suffix)
    end
  end
end

return M
