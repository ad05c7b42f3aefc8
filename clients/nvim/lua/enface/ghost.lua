-- Ghost text: asking for it, drawing it and accepting it.

local config = require('enface.config')
local keys = require('enface.keys')
local log = require('enface.log')
local place = require('enface.place')
local server = require('enface.server')

local M = {}

local namespace = vim.api.nvim_create_namespace('enface.ghost')
local AUTOMATIC = 2
local BLANK = 0 -- a class of charclass()
local REPORT_ACCEPTANCE = vim.keycode("<Cmd>lua require('enface.ghost').accepted()<CR>")

---@class enface.Suggestion
---@field place enface.Place
---@field text string what it adds at that place

---@type enface.Suggestion?
local current
---@type fun()?
local give_keys_back
--- The part of the suggestion that is going in.
local accepting = ''
--- The client that owes an answer. It gets one request at a time, so no queue builds up.
---@type vim.lsp.Client?
local busy

--- What is left of a suggestion after the typing since; nil unless that typing agrees with it.
local function rest_of(suggestion)
  local typed = suggestion and place.typed_since(suggestion.place)
  if typed and #typed < #suggestion.text and vim.startswith(suggestion.text, typed) then
    return suggestion.text:sub(#typed + 1)
  end
end

local function is_typing()
  return vim.b.enface_translation and vim.fn.mode(true) == 'i' and vim.fn.pumvisible() == 0
end

local function release_keys()
  if give_keys_back then
    give_keys_back()
    give_keys_back = nil
  end
end

function M.clear()
  if current and vim.api.nvim_buf_is_valid(current.place.buf) then
    vim.api.nvim_buf_clear_namespace(current.place.buf, namespace, 0, -1)
    if current.place.buf == vim.api.nvim_get_current_buf() then
      log.report({ shown = '' })
    end
  end
  current = nil
  release_keys()
end

local function whole(text)
  return text
end

--- Any blanks, then a run of one class: a word, some punctuation, or one script of Japanese.
local function first_word(text)
  local length, class = 0, BLANK
  for _, character in ipairs(vim.fn.split(text, [[\zs]])) do
    local its_class = character == '\n' and BLANK or vim.fn.charclass(character)
    if class ~= BLANK and its_class ~= class then
      break
    end
    length, class = length + #character, its_class
  end
  return text:sub(1, length)
end

--- Both ways keep the insertion one change for `u` and `.`, which setting the text would not.
local function insert(text)
  accepting, log.cause = text, 'suggestion'
  vim.api.nvim_feedkeys(REPORT_ACCEPTANCE, 'in', false)
  if text:find('%c') then
    vim.api.nvim_paste(text, false, -1) -- typed line breaks and tabs would be indented anew
  else
    vim.api.nvim_feedkeys(text, 'in', true) -- typed, so that 'textwidth' wraps it
  end
end

function M.accepted()
  log.cause = nil
  log.report({ accepted = accepting })
  require('enface.spacing').accepted()
end

local take_keys

local function acceptor(part_of)
  return function()
    release_keys()
    local rest = is_typing() and rest_of(current)
    if not rest then
      M.clear()
      return false
    end
    insert(part_of(rest))
    take_keys()
    return true
  end
end

function take_keys()
  local chosen, handlers = config.options.keys, {}
  for name, part_of in pairs({ accept = whole, accept_word = first_word }) do
    if chosen[name] then
      handlers[chosen[name]] = acceptor(part_of)
    end
  end
  give_keys_back = give_keys_back or keys.borrow(handlers)
end

local function draw()
  local rest = is_typing() and rest_of(current)
  if not rest then
    return M.clear()
  end
  local lines = vim.tbl_map(function(line)
    return { { line, 'EnfaceGhost' } }
  end, vim.split(rest, '\n'))
  local here = place.here()
  vim.api.nvim_buf_set_extmark(here.buf, namespace, here.row, #here.before, {
    id = 1,
    virt_text = lines[1],
    virt_text_pos = 'inline',
    virt_lines = vim.list_slice(lines, 2),
    hl_mode = 'combine',
  })
  take_keys()
end

---@return enface.Suggestion?
local function suggestion_in(answer, asked, encoding)
  local item = answer and answer.items[1]
  local covered = item and asked.before:sub(place.start_of(asked, item.range, encoding) + 1)
  if item and vim.startswith(item.insertText, covered) then
    return { place = asked, text = (item.insertText:sub(#covered + 1):gsub('\r\n?', '\n')) }
  end
end

local function offer(suggestion)
  local new, shown = rest_of(suggestion), rest_of(current)
  -- Text that the translator is typing through must not shrink or vanish under their eyes.
  if new and not (shown and vim.startswith(shown, new)) then
    M.clear()
    current = suggestion
    if is_typing() then
      log.report({ shown = new })
    end
  end
  draw()
end

local function ask()
  local client = is_typing() and server.client(0)
  if not client or client == busy then
    return
  end
  local asked = place.here()
  local params = server.at_cursor(client, { context = { triggerKind = AUTOMATIC } })
  busy = client
  client:request('textDocument/inlineCompletion', params, function(_, answer)
    busy = nil
    offer(suggestion_in(answer, asked, client.offset_encoding))
    if place.typed_since(asked) ~= '' then
      ask()
    end
  end, 0)
end

function M.refresh()
  draw()
  ask()
end

return M
