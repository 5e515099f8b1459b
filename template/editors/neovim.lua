-- For init.lua, in Neovim 0.11 or later. Install the command first, with `cargo install --path .`
local name = "toy"
vim.filetype.add({ extension = { [name] = name } })
vim.lsp.config(name, { cmd = { name, "lsp" }, filetypes = { name }, root_markers = { ".git" } })
vim.lsp.enable(name)
vim.diagnostic.config({ virtual_text = true })
vim.api.nvim_create_autocmd("FileType", { pattern = name, command = [[setlocal commentstring=//\ %s]] })
