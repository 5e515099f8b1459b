-- `go lsp` on a copy of a package of Go's library, through Neovim's own client. `.ci/editor` runs it
-- in an empty folder, with GOROOT set.

local expect = dofile(vim.env.CHECKOUT .. "/.ci/editor.lua")

vim.fn.mkdir("csv/.git", "p")
for _, name in ipairs({ "reader.go", "writer.go" }) do
  vim.fn.writefile(vim.fn.readfile(vim.env.GOROOT .. "/src/encoding/csv/" .. name), "csv/" .. name)
end

vim.lsp.config("go", { cmd = { "go", "lsp" }, filetypes = { "go" }, root_markers = { ".git" } })
vim.lsp.enable("go")

local function expect_errors(what, messages)
  expect(what, messages, function()
    return vim.tbl_map(function(it)
      return it.message
    end, vim.diagnostic.get(0))
  end)
end

vim.cmd.edit("csv/writer.go")
vim.fn.append("$", "var _ string = bufio.NewWriter(nil).Size()")
expect_errors("an error with a type from the library", { "cannot use a value of type `int` as `string`" })
vim.cmd("$substitute/string/int/")
expect_errors("no error once it is mended", {})

vim.fn.search("validDelim", "w")
vim.lsp.buf.rename("isDelimiter")
expect("a rename across the package's files", true, function()
  local lines = vim.api.nvim_buf_get_lines(vim.fn.bufadd("csv/reader.go"), 0, -1, false)
  return table.concat(lines, "\n"):find("func isDelimiter(", 1, true) ~= nil
end)

vim.fn.search("\\.\\zsSize()$", "w")
vim.lsp.buf.definition()
expect("a definition in the library", "bufio.go", function()
  return vim.fn.expand("%:t")
end)
