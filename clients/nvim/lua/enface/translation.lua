-- Equips a buffer once the server has said that it is a translation.

local config = require('enface.config')
local ghost = require('enface.ghost')
local log = require('enface.log')
local menu = require('enface.menu')
local spacing = require('enface.spacing')

local M = {}

local group = vim.api.nvim_create_augroup('enface.translation', {})

--- A menu that opens by itself hides the ghost text and takes Tab.
local function quieten_menus()
  vim.b.completion = false -- blink.cmp
  vim.b.minicompletion_disable = true
  vim.b.coc_suggest_disable = true
  if package.loaded.cmp then
    package.loaded.cmp.setup.buffer({ completion = { autocomplete = false } })
  end
  if vim.fn.exists('+autocomplete') == 1 then
    vim.cmd('setlocal noautocomplete')
  end
end

--- Without a border, the hover cannot be told from the prose around it.
local function hover()
  vim.lsp.buf.hover({ border = vim.o.winborder == '' and 'single' or nil })
end

local function listen(buf)
  local function on(events, callback)
    vim.api.nvim_create_autocmd(events, { group = group, buffer = buf, callback = callback })
  end
  vim.api.nvim_clear_autocmds({ group = group, buffer = buf })
  -- ModeChanged, because CTRL-C fires no InsertLeave, and it also tells of the menu closing.
  on({ 'TextChangedI', 'CursorMovedI', 'ModeChanged' }, function()
    spacing.forget_if_moved()
    ghost.refresh()
  end)
  on({ 'CompleteChanged', 'BufLeave' }, ghost.clear)
  on({ 'InsertEnter', 'BufLeave' }, spacing.forget)
  on('InsertEnter', quieten_menus) -- completion plugins often load this late
  on('CompleteDone', function()
    if vim.v.event.reason == 'accept' and vim.v.completed_item.user_data == 'enface' then
      log.report({ accepted = vim.v.completed_item.word:sub(#menu.typed + 1) })
      spacing.accepted()
    end
  end)
end

--- Acts on the current buffer.
function M.equip()
  local buf = vim.api.nvim_get_current_buf()
  vim.b.enface_translation = true
  vim.bo.omnifunc = "v:lua.require'enface.menu'.omnifunc"
  if vim.bo.tagfunc == '' then
    vim.bo.tagfunc = 'v:lua.vim.lsp.tagfunc'
  end
  if vim.fn.maparg('K', 'n') == '' then
    vim.keymap.set('n', 'K', hover, { buffer = buf, desc = 'Source and matches' })
  end
  for _, mode in ipairs({ 'n', 'i', 'x' }) do
    local key = config.options.keys.translate
    if key and vim.fn.maparg(key, mode) == '' then
      vim.keymap.set(mode, key, '<Cmd>Enface translate<CR>', { buffer = buf })
    end
  end
  if vim.wo.signcolumn == 'auto' then
    vim.wo[0][0].signcolumn = 'yes' -- or the text is wrapped anew as findings come and go
  end
  quieten_menus()
  listen(buf)
  ghost.refresh()
end

return M
