-- A wrk script. Arguments: the mode, the first path, and for some modes a count.
local mode, path, count
local reports, spread, serial = {}, {}, 0
local JSON = "application/json"

-- As in the imported history, arm n has mean 100 + 2n.
local function loss_of(id, arm)
  return string.format('{"decisionId":"%s","loss":%.3f}', id, 100 + 2 * arm + 40 * (math.random() - 0.5))
end

local function post(target, body)
  wrk.headers["Content-Type"] = body and JSON or nil
  return wrk.format("POST", target, nil, body)
end

local modes = {}

function modes.get() wrk.method, wrk.path = "GET", path end

function modes.post() wrk.method, wrk.path = "POST", path end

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
  request = function() return table.remove(reports) or decide end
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
  mode, path, count = args[1], args[2], tonumber(args[3])
  modes[mode]()
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format("RESULT %f %f %f %d\n", summary.requests / summary.duration * 1e6,
    latency:percentile(50) / 1e3, latency:percentile(99) / 1e3,
    errors.connect + errors.read + errors.write + errors.status + errors.timeout))
end
