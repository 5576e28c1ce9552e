-- Runs citeproc on document.json once for each line of input, and answers with one line of JSON.
-- pandoc.py rewrites that file, and those that it names, before it sends a line.

local function answer()
  local file = assert(io.open("document.json", "rb"))
  local document = pandoc.read(file:read("a"), "json")
  file:close()
  local result = pandoc.utils.citeproc(document)
  result.meta = {}
  return pandoc.write(result, "json")
end

for _ in io.lines() do
  local succeeded, result = pcall(answer)
  if not succeeded then
    io.stderr:write(tostring(result))
    os.exit(1)
  end
  io.write(result, "\n")
  io.flush()
end
