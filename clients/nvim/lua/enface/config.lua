-- The options of setup(), with their defaults.

local defaults = {
  command = 'enface',
  open_source = true,
  show_log = true,
  keys = { accept = '<Tab>', accept_word = '<C-Right>', translate = '<M-CR>' },
}

local M = { options = defaults }

function M.set(options)
  for name in pairs(options) do
    if defaults[name] == nil then
      error(('enface: there is no option "%s"; see :help enface-options'):format(name), 0)
    end
  end
  vim.validate('command', options.command, 'string', true)
  vim.validate('open_source', options.open_source, 'boolean', true)
  vim.validate('show_log', options.show_log, 'boolean', true)
  vim.validate('keys', options.keys, 'table', true)
  M.options = vim.tbl_deep_extend('force', defaults, options)
end

return M
