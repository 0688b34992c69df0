-- Prints the buffer's first diagnostic. If that is an error, it presses the
-- manual's key on its line, takes the first quick fix, and saves.

local function say(...) io.stdout:write(string.format(...), '\n') end

-- The limit only turns a hang into a failure.
local function await(condition) assert(vim.wait(300000, condition, 10)) end

local function run()
  say('%s is %s', vim.fn.expand('%'), vim.bo.filetype)
  await(function() return #vim.diagnostic.get(0) > 0 end)
  local found = vim.diagnostic.get(0)[1]
  say('%d:%d: %s', found.lnum + 1, found.col, found.message)
  if found.severity ~= vim.diagnostic.severity.ERROR then return end

  vim.ui.select = function(items, options, choose)
    say('chose: %s', options.format_item(items[1]))
    choose(items[1], 1)
  end
  vim.cmd('normal ' .. found.lnum + 1 .. 'G0gra')
  await(function() return #vim.diagnostic.get(0) == 0 end)
  say('no diagnostics: %s', vim.fn.getline(found.lnum + 1))
  vim.cmd('silent write')
end

local passed, why = pcall(run)
if not passed then say('failed: %s', why) end
vim.cmd(passed and 'quitall!' or 'cquit')
