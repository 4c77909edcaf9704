"""The problem, the fleet, the plan, and the scoring of a plan. Imports no other part."""
