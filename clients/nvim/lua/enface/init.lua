-- Only `setup` is for users; see `:help enface`.

local M = {}

---@param options? table
function M.setup(options)
  require('enface.config').set(options or {})
end

---@private
function M.attach(buf)
  if vim.api.nvim_buf_is_loaded(buf) and vim.bo[buf].buftype == '' then
    require('enface.server').attach(buf, require('enface.follower').watch)
  end
end

return M
