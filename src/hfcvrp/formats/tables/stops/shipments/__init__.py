"""Loads that go from one stop to another, stated in two rows or in one."""
