-- Finds the `enface` program, and runs its commands.

local config = require('enface.config')

local M = {}

local ON_WINDOWS = vim.fn.has('win32') == 1
local PROGRESS = '^[^:]+: %d+%%$'
local CHECKOUT = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h:h:h:h')

--- A bare name is looked up here, because Neovim on Windows looks in the project's folder first.
local function places(command)
  if command:find('/') then
    return { command }
  end
  local folders = vim.tbl_filter(function(folder)
    return vim.fn.isabsolutepath(folder) == 1
  end, vim.split(vim.env.PATH or '', ON_WINDOWS and ';' or ':'))
  table.insert(folders, vim.fs.joinpath(CHECKOUT, '.venv', ON_WINDOWS and 'Scripts' or 'bin'))
  return vim.tbl_map(function(folder)
    return vim.fs.joinpath(folder, command)
  end, folders)
end

--- The full path, or nil and what to tell the user.
function M.find()
  local command = config.options.command
  for _, place in ipairs(places(vim.fs.normalize(command))) do
    local path = vim.fn.exepath(place)
    if path ~= '' then
      return path
    end
  end
  return nil, ('"%s" was not found; see :help enface-install'):format(command)
end

--- Runs a command in the project of the current buffer. Calls back with its output, if it gave any
--- or succeeded; the user is told of a failure.
---@param doing string
---@param done fun(lines: string[], root: string)
function M.run(doing, arguments, done)
  local program, problem = M.find()
  local root = vim.fs.root(0, 'enface.toml') or vim.fs.root(vim.fn.getcwd(), 'enface.toml')
  if not (program and root) then
    problem = problem or 'that needs an enface.toml; `enface init` writes one'
    return vim.notify('enface: ' .. problem, vim.log.levels.ERROR)
  end
  local function show(text)
    -- A longer line would stop the typing with a hit-enter prompt.
    vim.api.nvim_echo({ { vim.fn.strcharpart(text, 0, vim.v.echospace) } }, false, {})
  end
  local errors = ''
  local function hear(_, text)
    errors = errors .. (text or '')
    if vim.trim(text or ''):find(PROGRESS) then
      vim.schedule_wrap(show)('enface: ' .. vim.trim(text))
    end
  end
  local function finish(result)
    show('')
    if result.code == 0 or result.stdout ~= '' then
      done(vim.split(result.stdout, '\r?\n', { trimempty = true }), root)
    end
    if result.code ~= 0 then
      local reason = vim.trim(errors):match('[^\n]*$'):gsub('^enface: ', '')
      vim.notify('enface: ' .. reason, vim.log.levels.ERROR)
    end
  end
  show(('enface: %s…'):format(doing))
  local options = { cwd = root, env = { PYTHONIOENCODING = 'utf-8' }, stderr = hear }
  vim.system({ program, unpack(arguments) }, options, vim.schedule_wrap(finish))
end

return M
