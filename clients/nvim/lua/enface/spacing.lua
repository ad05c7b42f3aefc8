-- A suggestion often ends with a space. If the very next key is a space, a comma, a full stop or
-- Enter, that space is one too many.

local keys = require('enface.keys')
local place = require('enface.place')

local M = {}

---@type { place: enface.Place, give_back: fun() }?
local watched

function M.forget()
  if watched then
    watched.give_back()
    watched = nil
  end
end

function M.forget_if_moved()
  if watched and place.typed_since(watched.place) ~= '' then
    M.forget()
  end
end

--- Whether this is the first key after the space; no later one is.
local function is_next_key()
  M.forget_if_moved()
  local next_key = watched ~= nil
  M.forget()
  return next_key
end

local function erase_space()
  return false, is_next_key() and vim.keycode('<BS>') or nil
end

--- To be called when a suggestion has just gone in.
function M.accepted()
  M.forget()
  local here = place.here()
  if here.before:find('%S $') then
    local handlers = {
      ['<Space>'] = is_next_key,
      [','] = erase_space,
      ['.'] = erase_space,
      ['<CR>'] = erase_space,
    }
    watched = { place = here, give_back = keys.borrow(handlers) }
  end
end

return M
