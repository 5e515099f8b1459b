-- For the sessions that `.ci/editor` runs: waits until `observe` gives what is expected.
return function(what, expected, observe)
  local function is_met()
    return vim.deep_equal(observe(), expected)
  end
  if not vim.wait(60000, is_met, 20) then
    error(("%s: expected %s, got %s"):format(what, vim.inspect(expected), vim.inspect(observe())))
  end
  io.stdout:write("ok: ", what, "\n")
end
