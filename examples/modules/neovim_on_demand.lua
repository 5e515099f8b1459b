-- The server that loads on demand, with a library, through Neovim's own client. `.ci/editor` runs it
-- in an empty folder.

local expect = dofile(vim.env.CHECKOUT .. "/.ci/editor.lua")

vim.fn.mkdir("work/.git", "p")
vim.fn.mkdir("library", "p")
vim.fn.writefile({ "def pi = ;" }, "library/maths.defs")
vim.fn.writefile({ "import maths;", "def width = pi;", "def area = width later.depth;" }, "work/sizes.defs")
vim.fn.writefile({ "import sizes;", "def height = width missing;" }, "work/shapes.defs")

vim.filetype.add({ extension = { defs = "defs" } })
vim.lsp.config("modules", {
  cmd = { "modules", "--on-demand" },
  filetypes = { "defs" },
  root_markers = { ".git" },
  settings = { modules = { library = vim.fn.getcwd() .. "/library" } },
})
vim.lsp.enable("modules")

local function expect_errors(what, path, messages)
  expect(what, messages, function()
    return vim.tbl_map(function(it)
      return it.message
    end, vim.diagnostic.get(vim.fn.bufadd(path)))
  end)
end

local function put_cursor(line, column)
  vim.cmd.edit("work/sizes.defs")
  vim.api.nvim_win_set_cursor(0, { line, column })
end

put_cursor(2, 12)
expect_errors("the open file finds the library", "work/sizes.defs", { "there is no module `later`" })
expect_errors("a closed file is checked", "work/shapes.defs", { "`missing` is not defined" })

local notice = ""
vim.notify = function(message)
  notice = message
end
vim.lsp.buf.rename("tau")
expect("a refusal to edit the library", "belongs to a library", function()
  return notice:match("belongs to a library")
end)

vim.lsp.buf.definition()
expect("a definition in the library", "library/maths.defs", function()
  return vim.fn.expand("%:.")
end)

vim.fn.writefile({ "def depth = sizes.width;" }, "work/later.defs")
put_cursor(2, 4)
vim.cmd("silent write")
expect_errors("a module that has appeared", "work/sizes.defs", {})

vim.lsp.buf.rename("breadth")
expect("a rename in closed files", { "def depth = sizes.breadth;", "def height = breadth missing;" }, function()
  vim.cmd("silent wall")
  return { vim.fn.readfile("work/later.defs")[1], vim.fn.readfile("work/shapes.defs")[2] }
end)

vim.api.nvim_buf_set_lines(0, -1, -1, true, { "def missing = ;" })
expect_errors("another file follows a keystroke", "work/shapes.defs", {})

for _, client in ipairs(vim.lsp.get_clients()) do
  client:stop()
end
expect("all servers have ended", 0, function()
  return #vim.lsp.get_clients()
end)
