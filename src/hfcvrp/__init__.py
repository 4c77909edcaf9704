"""A route planner for parcel fleets that mix electric and combustion vans."""
