-- The commands that work on the whole project.

local program = require('enface.program')

local M = {}

local function remark_on(document)
  local counts = {}
  for code, count in vim.spairs(document.stale) do
    table.insert(counts, ('%d %s'):format(count, (code:gsub('^source%-', ''))))
  end
  if #counts > 0 then
    return '  stale: ' .. table.concat(counts, ', ')
  end
  return document.exists and '' or '  not begun'
end

local function entry(root, document)
  local words = document.words
  -- Rounded down, so that 100% means finished.
  local share = words > 0 and math.floor(100 * document.translated / words) or 100
  return {
    filename = vim.fs.normalize(vim.fs.joinpath(root, document.file), { expand_env = false }),
    lnum = 1,
    text = ('%3d%% of %6d words  %s%s'):format(share, words, document.file, remark_on(document)),
  }
end

--- In place of the usual "file|line| text", whose columns do not line up.
local function rows(range)
  local items = vim.fn.getqflist({ id = range.id, items = true }).items
  return vim.tbl_map(function(item)
    return item.text
  end, vim.list_slice(items, range.start_idx, range.end_idx))
end

--- Fills the quickfix list: first what is stale, then what is unfinished, then the rest.
function M.list_documents()
  program.run('counting the documents', { 'status', '--json', '--brief' }, function(lines, root)
    local stale, unfinished, finished = {}, {}, {}
    for _, language in ipairs(vim.json.decode(table.concat(lines))) do
      for _, document in ipairs(language.documents) do
        local rest = document.translated < document.words and unfinished or finished
        table.insert(next(document.stale) and stale or rest, entry(root, document))
      end
    end
    local title = ('enface: %d stale, %d unfinished, %d finished'):format(
      #stale,
      #unfinished,
      #finished
    )
    local items = vim.iter({ stale, unfinished, finished }):flatten():totable()
    vim.fn.setqflist({}, ' ', { title = title, items = items, quickfixtextfunc = rows })
    local win, typing = vim.api.nvim_get_current_win(), vim.fn.mode() ~= 'n'
    vim.cmd('botright copen')
    if typing then
      vim.api.nvim_set_current_win(win)
    end
  end)
end

function M.open_report()
  local folder = vim.fs.joinpath(vim.fn.stdpath('cache'), 'enface')
  vim.fn.mkdir(folder, 'p', '0o700')
  local file = vim.fs.joinpath(folder, 'report.html')
  program.run('making the report', { 'log', 'report', '-o', file }, function()
    vim.ui.open(file)
    -- Over SSH no browser opens, and nothing says so.
    vim.notify('enface: the report is ' .. vim.fn.fnamemodify(file, ':~'))
  end)
end

return M
