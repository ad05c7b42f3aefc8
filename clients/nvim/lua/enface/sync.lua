-- Keeps the server's text and the buffer in step. The changes that Neovim would send go wrong when
-- a buffer is emptied, lacks a last line end or gets other line ends, and the log must be exact.

local log = require('enface.log')

local M = {}

local api = vim.api
local LINE_ENDS = { unix = '\n', dos = '\r\n', mac = '\r' }
local NO_CHANGES = 0 -- a TextDocumentSyncKind

--- What the server has of each buffer.
---@type table<integer, { client: vim.lsp.Client, uri: string, version: integer, lines: integer }>
local given = {}
local listening = {}

local function text_of(buf, first, last)
  local lines = api.nvim_buf_get_lines(buf, first, last, false)
  table.insert(lines, '')
  return table.concat(lines, LINE_ENDS[vim.bo[buf].fileformat])
end

local function send(buf, change)
  local copy = given[buf]
  copy.version, copy.lines = copy.version + 1, api.nvim_buf_line_count(buf)
  local document = { uri = copy.uri, version = copy.version }
  log.stamp(copy.client, buf, document)
  local params = { textDocument = document, contentChanges = { change } }
  copy.client:notify('textDocument/didChange', params)
end

local function on_lines(_, buf, _, first, last, new_last)
  if not given[buf] or given[buf].client:is_stopped() then
    return
  end
  if given[buf].lines + new_last - last ~= api.nvim_buf_line_count(buf) then
    return send(buf, { text = text_of(buf, 0, -1) })
  end
  local from, to = { line = first, character = 0 }, { line = last, character = 0 }
  send(buf, { range = { start = from, ['end'] = to }, text = text_of(buf, first, new_last) })
end

local function open(client, document)
  local buf = vim.uri_to_bufnr(document.uri)
  document.text, document.version = text_of(buf, 0, -1), 0
  local lines = api.nvim_buf_line_count(buf)
  given[buf] = { client = client, uri = document.uri, version = 0, lines = lines }
  listening[buf] = listening[buf]
    or api.nvim_buf_attach(buf, false, {
      on_lines = on_lines,
      on_reload = function() end, -- Neovim closes and opens the document
      on_detach = function()
        listening[buf], given[buf] = nil, nil
      end,
    })
end

function M.take_over(client)
  client.server_capabilities.textDocumentSync.change = NO_CHANGES
  local notify = client.notify
  client.notify = function(self, method, params)
    if method == 'textDocument/didOpen' then
      open(self, params.textDocument)
    end
    return notify(self, method, params)
  end
end

--- The handler of `workspace/applyEdit`. Neovim's own lets a late edit pass in a buffer that had
--- not been changed before, and answers that a refused one was made.
function M.apply_edit(_, params)
  local change = params.edit.documentChanges[1] -- the server edits one document at a time
  local buf = vim.uri_to_bufnr(change.textDocument.uri)
  if not given[buf] or given[buf].version ~= change.textDocument.version then
    vim.notify('enface: the text has changed meanwhile, so nothing was done.')
    return { applied = false }
  end
  vim.go.undolevels = vim.go.undolevels -- a step of its own for `u`, in Insert mode too
  log.cause = 'action'
  local encoding = given[buf].client.offset_encoding
  local applied, problem = pcall(vim.lsp.util.apply_text_edits, change.edits, buf, encoding)
  log.cause = nil
  return { applied = applied, failureReason = problem }
end

api.nvim_create_autocmd('OptionSet', {
  group = api.nvim_create_augroup('enface.sync', {}),
  pattern = 'fileformat',
  callback = function()
    local buf = api.nvim_get_current_buf()
    if given[buf] and vim.v.option_new ~= vim.v.option_old then
      send(buf, { text = text_of(buf, 0, -1) })
    end
  end,
})

return M
