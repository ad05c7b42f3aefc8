-- Only `setup` and `status` are for users; see `:help enface`.

local M = {}

---@param options? table
function M.setup(options)
  require('enface.config').set(options or {})
end

--- For a status line: the languages, and the state of the models and of the keystroke log. Empty
--- in a buffer that is no translation.
function M.status()
  local buf = vim.api.nvim_get_current_buf()
  local client = vim.b.enface_translation and require('enface.server').client(buf)
  return client and require('enface.status').line(client, buf) or ''
end

---@private
function M.attach(buf)
  if vim.api.nvim_buf_is_loaded(buf) and vim.bo[buf].buftype == '' then
    require('enface.documents').attach_if_wanted(buf)
  end
end

return M
