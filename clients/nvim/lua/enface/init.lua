-- Only `setup` and `status` are for users; see `:help enface`.

local M = {}

---@param options? table
function M.setup(options)
  require('enface.config').set(options or {})
end

--- The state of the current buffer's keystroke log, for a status line; empty if it has none.
function M.status()
  return vim.b.enface_log and require('enface.log').label(0) or ''
end

---@private
function M.attach(buf)
  if vim.api.nvim_buf_is_loaded(buf) and vim.bo[buf].buftype == '' then
    require('enface.server').attach(buf, require('enface.follower').watch)
  end
end

return M
