-- Runs inside Neovim, on a buffer with two states that cannot be told apart.

local function wait_for(what, is_done)
  assert(vim.wait(120000, is_done, 10), "never came: " .. what)
end

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
end

local function type_keys(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), "mtx", false)
end

local function floating_text()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= "" then
      return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true), "\n")
    end
  end
end

local function live_loop()
  wait_for("the pair", function() return #vim.diagnostic.get(0) > 0 end)
  local pair = vim.diagnostic.get(0)[1]
  assert(pair.code == "non-homing-pair", pair.code)
  assert(pair.severity == vim.diagnostic.severity.ERROR, "the settings were not applied")
  local state = vim.api.nvim_buf_get_text(0, pair.lnum, pair.col, pair.end_lnum, pair.end_col, {})[1]
  assert(state == '"😀"' or state == "right", state)

  type_keys("gg/same<CR>cwother<Esc>")
  wait_for("the end of the problem", function() return #vim.diagnostic.get(0) == 0 end)

  type_keys("gg/right<CR>K")
  wait_for("the hover", floating_text)
  assert(floating_text():find("right"), floating_text())

  vim.ui.select = function(items, _, choose)
    choose(vim.iter(items):find(function(item) return vim.startswith(item.action.title, "Insert homing test") end))
  end
  type_keys("gra")
  wait_for("the test", function() return text():find("flip / other => right", 1, true) ~= nil end)
  wait_for("the inlay hints", function() return #vim.lsp.inlay_hint.get({ bufnr = 0 }) > 0 end)
  wait_for("the lenses", function()
    return vim.iter(vim.lsp.codelens.get(0)):any(function(lens) return lens.command ~= nil end)
  end)
  wait_for("the colours", function() return #vim.lsp.semantic_tokens.get_at_pos(0, 0, 0) > 0 end)

  type_keys("gg/right<CR>")
  vim.lsp.buf.rename("far side")
  wait_for("the rename", function() return text():find('=> "far side"', 1, true) ~= nil end)

  type_keys("G?other<CR>cwsame<Esc>")
  wait_for("the broken test", function()
    return vim.iter(vim.diagnostic.get(0)):any(function(it) return it.code == "invalid-test" end)
  end)
  type_keys("u")
  wait_for("the mended test", function() return #vim.diagnostic.get(0) == 0 end)
  vim.cmd.write()
end

local succeeded, fault = xpcall(live_loop, debug.traceback)
if not succeeded then
  io.stderr:write(fault, "\n", text(), "\n")
end
vim.cmd(succeeded and "qall!" or "cquit")
