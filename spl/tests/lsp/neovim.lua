-- A student's session, through Neovim's own client. `.ci/editor` runs it in an empty folder.

local expect = dofile(vim.env.CHECKOUT .. "/.ci/editor.lua")

-- The characters before the names have more bytes than columns.
vim.fn.writefile({
  "proc twice(ref number: int) {\r",
  "  number := 2 * number;\r",
  "}\r",
  "proc main() {\r",
  "  var count: int;\r",
  "  readi(count);\r",
  "\u{a0}\u{a0}twice(cuont); // 𝒳\r",
  "  printi(count);\r",
  "}\r",
}, "my sums ä.spl")

local function diagnostics()
  return vim.tbl_map(function(it)
    return { it.code, it.lnum + 1, it.col, it.end_col }
  end, vim.diagnostic.get(0))
end

local function line(number)
  return function()
    return vim.fn.getline(number)
  end
end

local function token_at(row, column)
  return function()
    local token = (vim.lsp.semantic_tokens.get_at_pos(0, row - 1, column) or {})[1]
    return token and { token.type, token.start_col, token.end_col }
  end
end

local status
vim.lsp.config("spl", {
  on_exit = function(code)
    status = code
  end,
})

vim.cmd.edit(vim.fn.fnameescape("my sums ä.spl"))
expect("diagnostics", { { "E101", 7, 10, 15 } }, diagnostics)
local client = vim.lsp.get_clients()[1]

vim.api.nvim_win_set_cursor(0, { 7, 11 })
vim.lsp.buf.code_action({ context = { only = { "quickfix" }, diagnostics = {} }, apply = true })
expect("a quick fix", "\u{a0}\u{a0}twice(count); // 𝒳", line(7))
expect("no diagnostics after it", {}, diagnostics)

expect("the token of a procedure", { "function", 4, 9 }, token_at(7, 5))
expect("the token of a parameter", { "parameter", 2, 8 }, token_at(2, 2))

vim.api.nvim_win_set_cursor(0, { 7, 5 })
vim.lsp.buf.definition()
expect("definition", { 1, 5 }, function()
  return vim.api.nvim_win_get_cursor(0)
end)

vim.api.nvim_win_set_cursor(0, { 5, 6 })
vim.lsp.buf.rename("total")
expect("rename", "\u{a0}\u{a0}twice(total); // 𝒳", line(7))
expect("rename of the declaration", "  var total: int;", line(5))

local program = vim.api.nvim_get_current_buf()
vim.api.nvim_win_set_cursor(0, { 8, 10 })
vim.lsp.buf.code_action({
  apply = true,
  filter = function(action)
    return action.title == "Explain `ty`"
  end,
})
expect("an explanation", true, function()
  return vim.api.nvim_buf_get_name(0):match("%.txt$") ~= nil and vim.fn.getline(1):match("ty") ~= nil
end)
vim.cmd.buffer(program)

vim.fn.append(8, "  printi(t")
expect("a syntax error", { { "E100", 10, 0, 1 } }, diagnostics)
local cursor = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 8, character = 10 } }
expect("completion in text that does not parse", { "total", "type" }, function()
  local items = client:request_sync("textDocument/completion", cursor, 60000, 0).result
  return vim.iter(items):map(function(item)
    return item.label:match("^t.*")
  end):totable()
end)

client:stop()
expect("the server ends well", 0, function()
  return status
end)
