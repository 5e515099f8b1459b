-- Renames across files, through Neovim's own client with its default settings. `.ci/editor` runs
-- it in an empty folder.

local expect = dofile(vim.env.CHECKOUT .. "/.ci/editor.lua")

vim.filetype.add({ extension = { defs = "defs" } })
vim.lsp.config("modules", { cmd = { "modules", "--stdio" }, filetypes = { "defs" }, root_markers = { ".git" } })
vim.lsp.enable("modules")

local SIZES = "import shapes;\ndef width = ;\ndef area = width missing;\n"
local SHAPES = "import sizes;\ndef height = width;\n"

local function write(path, bytes)
  local file = assert(io.open(path, "wb"))
  file:write(bytes)
  file:close()
end

local function contents(path)
  local file = assert(io.open(path, "rb"))
  local bytes = file:read("*a")
  file:close()
  return bytes
end

local function utf16(text)
  return "\255\254" .. text:gsub(".", "%0\0")
end

local function project(folder)
  vim.fn.mkdir(folder .. "/.git", "p")
  write(folder .. "/sizes.defs", SIZES)
  write(folder .. "/shapes.defs", SHAPES)
end

-- Once the one error is shown, the server has read the project.
local function open_sizes(path)
  vim.cmd.edit(path)
  expect("the diagnostics of " .. path, { "`missing` is not defined" }, function()
    return vim.tbl_map(function(it)
      return it.message
    end, vim.diagnostic.get(0))
  end)
end

local function ask_to_rename(name)
  vim.api.nvim_win_set_cursor(0, { 2, 4 })
  vim.lsp.buf.rename(name)
end

local function rename(name)
  ask_to_rename(name)
  expect("the open file has `" .. name .. "`", ("def area = %s missing;"):format(name), function()
    return vim.fn.getline(3)
  end)
end

local function expect_saved(what, path, bytes)
  vim.cmd("silent wall")
  expect(what, bytes, function()
    return contents(path)
  end)
end

local function renamed(text, name)
  return (text:gsub("width", name))
end

project("changed")
open_sizes("changed/sizes.defs")
local commented = "import sizes;\n// computes the area\ndef height = width;\n"
write("changed/shapes.defs", commented)
write("changed/new.defs", SHAPES)
rename("breadth")
expect_saved("a file that has changed on disk", "changed/shapes.defs", renamed(commented, "breadth"))
expect_saved("a file that has appeared", "changed/new.defs", renamed(SHAPES, "breadth"))

-- The first rename leaves a changed buffer that is in no window.
project("twice")
write("twice/shapes.defs", "import sizes;\ndef height = width width;\n")
open_sizes("twice/sizes.defs")
rename("w")
rename("breadth")
expect_saved("two renames without saving", "twice/shapes.defs", "import sizes;\ndef height = breadth breadth;\n")

project("links")
assert(vim.uv.fs_symlink("shapes.defs", "links/alias.defs"))
assert(vim.uv.fs_symlink("sizes.defs", "links/measures.defs"))
assert(vim.uv.fs_link("links/shapes.defs", "links/twin.defs"))
open_sizes("links/measures.defs")
rename("breadth")
expect_saved("a file with links", "links/shapes.defs", renamed(SHAPES, "breadth"))
expect_saved("a file that is open by a link", "links/sizes.defs", renamed(SIZES, "breadth"))

project("real")
assert(vim.uv.fs_symlink("real", "root"))
open_sizes("root/sizes.defs")
rename("w")
rename("breadth")
expect_saved("a link to the root", "real/shapes.defs", renamed(SHAPES, "breadth"))
expect_saved("the open file behind that link", "real/sizes.defs", renamed(SIZES, "breadth"))

project("encodings")
local windows = "import sizes;\r\ndef height = width;\r\n"
local latin = "import sizes; // \233\ndef a = width; // \233\n"
write("encodings/shapes.defs", utf16(windows))
write("encodings/latin.defs", latin)
open_sizes("encodings/sizes.defs")
rename("breadth")
expect_saved("a file in UTF-16", "encodings/shapes.defs", utf16(renamed(windows, "breadth")))
expect_saved("a file in Latin-1", "encodings/latin.defs", renamed(latin, "breadth"))

project("stray")
local stray = "import sizes;\r def a = ;\ndef height = width;\n// a line of comment\n"
write("stray/shapes.defs", stray)
open_sizes("stray/sizes.defs")
local notice = ""
vim.notify = function(message)
  notice = message
end
ask_to_rename("breadth")
expect("a refusal for a closed file with a stray CR", "open that file first", function()
  return notice:match("open that file first")
end)
vim.cmd.edit("stray/shapes.defs")
expect("that file is open", 1, function()
  return #vim.lsp.get_clients({ bufnr = 0 })
end)
open_sizes("stray/sizes.defs")
rename("breadth")
expect_saved("an open file with a stray CR", "stray/shapes.defs", renamed(stray, "breadth"))

for _, client in ipairs(vim.lsp.get_clients()) do
  client:stop()
end
expect("all servers have ended", 0, function()
  return #vim.lsp.get_clients()
end)
