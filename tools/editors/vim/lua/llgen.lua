-- Starts llgen's language servers in Neovim 0.7 and later.

local M = {}

---@return table
local function capabilities()
  local offered = vim.lsp.protocol.make_client_capabilities()
  -- Then notes, such as the examples of a conflict, are part of the message,
  -- which is all that Neovim shows.
  offered.textDocument.publishDiagnostics =
    vim.tbl_extend('force', offered.textDocument.publishDiagnostics or {},
                   {relatedInformation = false})
  return offered
end

---Runs one server for all the files that match a pattern, from when the first
---is opened. The server's workspace is the working directory.
---@param pattern string As for an autocommand, such as '*.llg'.
---@param command string[] The server and its arguments.
function M.serve(pattern, command)
  -- The client's number. Neovim 0.7 has no vim.lsp.start() to keep track of it.
  local id
  vim.api.nvim_create_autocmd({'BufReadPost', 'BufNewFile'}, {
    pattern = pattern,
    callback = function(event)
      local config = {
        name = table.concat(command, ' '),
        cmd = command,
        root_dir = vim.fn.getcwd(),
        capabilities = capabilities(),
        on_exit = function() id = nil end,
      }
      if vim.lsp.start then
        vim.lsp.start(config)
        return
      end
      id = id or vim.lsp.start_client(config)
      if id then
        vim.lsp.buf_attach_client(event.buf, id)
      end
    end,
  })
end

return M
