-- A wrk script. Arguments: the mode, the first path, for some modes a count, and for pairs "alike", "metrics", "segments" or "both".
local mode, path, count, extra
local reports, spread, serial = {}, {}, 0
local JSON = "application/json"

-- As in the imported history, arm n has mean 100 + 2n, unless the arms are alike.
local function loss_of(id, arm)
  local loss = 100 + (extra == "alike" and 0 or 2 * arm) + 40 * (math.random() - 0.5)
  local metrics = (extra == "metrics" or extra == "both") and string.format(',"metrics":{"cost":%.3f,"error":%d}', loss / 100,
    math.random() < 0.01 and 1 or 0) or ""
  return string.format('{"decisionId":"%s","loss":%.3f%s}', id, loss, metrics)
end

local function post(target, body)
  wrk.headers["Content-Type"] = body and JSON or nil
  return wrk.format("POST", target, nil, body)
end

local modes = {}

function modes.get() wrk.method, wrk.path = "GET", path end

function modes.post() wrk.method, wrk.path = "POST", path end

-- Each request waits for its place in a fixed schedule of so many a second.
function modes.paced()
  local ffi = require("ffi")
  ffi.cdef("typedef struct { long seconds, nanos; } moment; int clock_gettime(int, moment *);")
  local now, due = ffi.new("moment"), nil
  modes.post()
  delay = function()
    ffi.C.clock_gettime(1, now)
    local millis = tonumber(now.seconds) * 1e3 + tonumber(now.nanos) / 1e6
    due = due and due + 1e3 / count or millis
    return math.max(0, due - millis)
  end
end

function modes.polled()
  modes.paced()
  modes.get()
end

function modes.spread()
  for n = 1, count do spread[n] = post(path .. n .. "/decisions") end
  request = function()
    serial = serial % count + 1
    return spread[serial]
  end
end

function modes.pairs()
  local suffix = count > 1 and "/batch" or ""
  local decide = post(path .. "/decisions" .. suffix, count > 1 and '{"count":' .. count .. '}' or nil)
  if extra == "both" then decide = post(path .. "/decisions", '{"segment":"one"}') end
  for n = 1, extra == "segments" and 1000 or 0 do spread[n] = post(path .. "/decisions", '{"segment":"s' .. n .. '"}') end
  request = function() return table.remove(reports) or (#spread > 0 and spread[math.random(#spread)]) or decide end
  response = function(_, _, body)
    local losses = {}
    for id, arm in body:gmatch('"id":"(%x+)","round":%d+,"arm":"arm%-(%d+)"') do losses[#losses + 1] = loss_of(id, arm) end
    if #losses > 0 then
      local report = count > 1 and '{"losses":[' .. table.concat(losses, ",") .. ']}' or losses[1]
      reports[#reports + 1] = post(path .. "/losses" .. suffix, report)
    end
  end
end

function init(args)
  mode, path, count, extra = args[1], args[2], tonumber(args[3]), args[4]
  modes[mode]()
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format("RESULT %f %f %f %d\n", summary.requests / summary.duration * 1e6,
    latency:percentile(50) / 1e3, latency:percentile(99) / 1e3,
    errors.connect + errors.read + errors.write + errors.status + errors.timeout))
end
