-- Follows one of OSRM's own profiles, as `base`, which gives speeds, one-way streets and turns.
-- Who may pass is decided in tags/passage.py, and read from these files:
--   ways.txt     id, passage forward, passage backward, and 1 if a route may start on it
--   nodes.txt    id and passage
--   borders.txt  id of a node at which a closure may end

local OPEN, LOCAL, TIMED, CLOSED = 0, 1, 2, 3
local PATHS = { "track", "road", "pedestrian", "footway", "cycleway", "path", "bridleway", "busway" }
local TIMED_RATE = 0.1 -- on top of the price of entering, each second there counts ten times
local TURNING_SECONDS = 600
-- Weights that tell our obstacles from the map's. No profile reads them.
local BORDER_MARK, GATE_MARK = 0.125, 0.25

local ways, nodes, borders = {}, {}, {}
for line in io.lines("ways.txt") do
  local id, terms = line:match("(%d+) (.*)")
  ways[tonumber(id)] = terms
end
for line in io.lines("nodes.txt") do
  local id, passage = line:match("(%d+) (%d)")
  nodes[tonumber(id)] = tonumber(passage)
end
for line in io.lines("borders.txt") do
  borders[tonumber(line)] = true
end

local function setup()
  local profile = base.setup()
  profile.properties.weight_name = "routability"
  profile.properties.call_tagless_node_function = next(borders) ~= nil
  profile.excludable = Sequence {}
  profile.access_tag_blacklist = Set {}
  profile.restricted_access_tag_list = Set {}
  profile.service_access_tag_blacklist = Set {}
  profile.vehicle_height, profile.vehicle_width = -1, -1
  profile.vehicle_length, profile.vehicle_weight = -1, -1
  if profile.speeds then
    for _, highway in ipairs(PATHS) do
      profile.speeds.highway[highway] = profile.default_speed
    end
  end
  return profile
end

local function restrict(result, direction, passage)
  local speed, rate = result[direction .. "_speed"], result[direction .. "_rate"]
  if passage == CLOSED then
    result[direction .. "_mode"] = mode.inaccessible
  end
  if rate <= 0 and speed > 0 then -- the bicycle profile has no rates
    rate = speed / 3.6
  end
  result[direction .. "_rate"] = passage == TIMED and rate * TIMED_RATE or rate
  if passage ~= OPEN then
    result[direction .. "_restricted"] = true
  end
end

local function process_way(profile, way, result, relations)
  local terms = ways[way:id()]
  if not terms then
    return
  end
  base.process_way(profile, way, result, relations)
  local forward, backward, start = terms:match("(%d) (%d) (%d)")
  restrict(result, "forward", tonumber(forward))
  restrict(result, "backward", tonumber(backward))
  if result.duration > 0 and result.weight <= 0 then
    result.weight = result.duration
  end
  result.is_startpoint = start == "1"
end

local function process_node(profile, node, result, relations)
  local passage = nodes[node:id()]
  if passage == CLOSED then
    obstacle_map:add(node, Obstacle.new(obstacle_type.barrier))
  elseif passage == LOCAL or passage == TIMED then
    obstacle_map:add(node, Obstacle.new(obstacle_type.turning_loop, obstacle_direction.both, 0, GATE_MARK))
  elseif passage == nil then
    base.process_node(profile, node, result, relations)
  end
  -- OSRM joins the stretches between two junctions into one edge, and no route may start on an
  -- edge with a closed stretch. A turning loop parts the edge, so the rest of the street stays open.
  if borders[node:id()] then
    obstacle_map:add(node, Obstacle.new(obstacle_type.turning_loop, obstacle_direction.both, 0, BORDER_MARK))
  end
end

local function process_turn(profile, turn)
  base.process_turn(profile, turn)
  local entering = turn.target_restricted and not turn.source_restricted
  for _, obstacle in pairs(obstacle_map:get(turn.from, turn.via)) do
    local ours = obstacle.weight == BORDER_MARK or obstacle.weight == GATE_MARK
    if ours and turn.is_u_turn and turn.number_of_roads > 1 then -- it is no real place to turn
      turn.duration = turn.duration + TURNING_SECONDS
    end
    entering = entering or obstacle.weight == GATE_MARK
  end
  turn.weight = entering and constants.max_turn_weight or turn.duration
end

return {
  setup = setup,
  process_way = process_way,
  process_node = process_node,
  process_turn = process_turn,
}
