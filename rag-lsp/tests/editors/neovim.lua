-- The template's settings start its server. `.ci/extensions` runs this in a scratch folder.

local expect = dofile(vim.env.CHECKOUT .. "/.ci/editor.lua")

vim.fn.writefile({ "fn main(): int = true;" }, "main.toy")
vim.cmd.edit("main.toy")
expect("the error", { "expected `int`, found `bool`" }, function()
  return vim.tbl_map(function(it)
    return it.message
  end, vim.diagnostic.get(0))
end)
expect("the comment", "// %s", function()
  return vim.bo.commentstring
end)
