-- Draws a page of the server's Markdown as text with highlights. Neovim's own rendering would show
-- the backslashes with which the server escapes the translator's text.

local M = {}

local namespace = vim.api.nvim_create_namespace('enface.page')
local HAIR_SPACE = '\226\128\138' -- the server puts one where two delimiters would touch
-- The longer delimiter comes first.
local STYLES = { { '**', 'EnfacePhrase' }, { '*', 'Comment' } }

--- The line's text, and each highlight as { group, first byte, end }.
local function parse(line)
  local text, spans, at, open = '', {}, 1, nil
  while at <= #line do
    local style = vim.iter(STYLES):find(function(one)
      return line:sub(at, at + #one[1] - 1) == one[1]
    end)
    if style and open then
      table.insert(spans, { open.group, open.start, #text })
      at, open = at + open.length, nil
    elseif style then
      at, open = at + #style[1], { group = style[2], start = #text, length = #style[1] }
    elseif line:sub(at, at + #HAIR_SPACE - 1) == HAIR_SPACE then
      at = at + #HAIR_SPACE
    else
      at = at + (line:sub(at, at) == '\\' and 1 or 0)
      text, at = text .. line:sub(at, at), at + 1
    end
  end
  return text, spans
end

---@param markdown string[]
function M.draw(buf, markdown)
  local lines, highlights = {}, {}
  for _, line in ipairs(markdown) do
    if line ~= '' then
      local text, spans = parse(line == '---' and '' or (line:gsub(' +$', '')))
      table.insert(lines, text)
      table.insert(highlights, spans)
    end
  end
  vim.bo[buf].modifiable = true
  vim.api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
  vim.api.nvim_buf_set_lines(buf, 0, -1, false, lines)
  vim.bo[buf].modifiable = false
  for row, spans in ipairs(highlights) do
    for _, span in ipairs(spans) do
      local mark = { hl_group = span[1], end_col = span[3] }
      vim.api.nvim_buf_set_extmark(buf, namespace, row - 1, span[2], mark)
    end
  end
end

return M
