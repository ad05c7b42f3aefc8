-- Borrows Insert-mode keys for a moment. No key stays mapped, so each keeps its usual meaning,
-- whichever plugin gave it one and whenever it did.

local M = {}

--- Maps keys in the current buffer until the returned function is called. A handler returns
--- whether it took its key, which else does what it did before, and any keys to press first.
---@param handlers table<string, fun(): boolean, string?>
---@return fun() give_back
function M.borrow(handlers)
  local buf = vim.api.nvim_get_current_buf()
  local before = {}

  local function give_back()
    local borrowed = before
    before = {}
    if not vim.api.nvim_buf_is_loaded(buf) then
      return
    end
    vim.api.nvim_buf_call(buf, function()
      for key, mapping in pairs(borrowed) do
        pcall(vim.keymap.del, 'i', key, { buffer = buf })
        if mapping.buffer == 1 then
          vim.fn.mapset('i', false, mapping)
        end
      end
    end)
  end

  for key, handler in pairs(handlers) do
    before[key] = vim.fn.maparg(key, 'i', false, true)
    vim.keymap.set('i', key, function()
      give_back()
      local taken, first = handler()
      -- Each goes to the front of the queue, so they are fed in reverse.
      if not taken then
        vim.api.nvim_feedkeys(vim.keycode(key), 'im', false)
      end
      if first then
        vim.api.nvim_feedkeys(first, 'in', false)
      end
    end, { buffer = buf, nowait = true, desc = 'enface' })
  end
  return give_back
end

return M
