if vim.g.loaded_enface then
  return
end
vim.g.loaded_enface = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('enface needs Neovim 0.11 or later.', vim.log.levels.ERROR)
  return
end

local group = vim.api.nvim_create_augroup('enface', {})

local function define_highlights()
  vim.api.nvim_set_hl(0, 'EnfaceGhost', { link = 'Comment', default = true })
  vim.api.nvim_set_hl(0, 'EnfacePhrase', { link = 'Search', default = true })
  vim.api.nvim_set_hl(0, 'EnfaceSentence', { link = 'Visual', default = true })
end
define_highlights()
vim.api.nvim_create_autocmd('ColorScheme', { group = group, callback = define_highlights })

local function consider(buf)
  -- Later, so that the file type and the kind of buffer are settled, and setup() has run.
  vim.schedule(function()
    require('enface').attach(buf)
  end)
end

vim.api.nvim_create_autocmd({ 'BufReadPost', 'BufNewFile', 'BufFilePost', 'BufWritePost' }, {
  group = group,
  callback = function(event)
    consider(event.buf)
  end,
})
-- A plugin manager may load this file after the first buffers.
vim.iter(vim.api.nvim_list_bufs()):filter(vim.api.nvim_buf_is_loaded):each(consider)

local subcommands = {
  source = function()
    require('enface.follower').toggle_view()
  end,
  translate = function(call)
    require('enface.fragment').translate(call.range > 0)
  end,
  alternatives = function(call)
    require('enface.fragment').choose(call.range > 0)
  end,
  concordance = function(call)
    require('enface.concordance').search(table.concat(call.fargs, ' ', 2), call.range > 0)
  end,
  documents = function()
    require('enface.project').list_documents()
  end,
  report = function()
    require('enface.project').open_report()
  end,
  pause = function()
    require('enface.log').set_paused(true)
  end,
  resume = function()
    require('enface.log').set_paused(false)
  end,
  restart = function()
    require('enface.server').stop_all()
    vim.iter(vim.api.nvim_list_bufs()):filter(vim.api.nvim_buf_is_loaded):each(consider)
  end,
}

local names = vim.tbl_keys(subcommands)
table.sort(names)

vim.api.nvim_create_user_command('Enface', function(call)
  local run = subcommands[call.fargs[1] or '']
  if run then
    run(call)
  else
    vim.notify('enface: :Enface takes one of ' .. table.concat(names, ', '), vim.log.levels.ERROR)
  end
end, {
  nargs = '*',
  range = true,
  desc = 'See :help :Enface',
  complete = function(typed)
    return vim.tbl_filter(function(name)
      return vim.startswith(name, typed)
    end, names)
  end,
})
