"""Draw, solve and watch multi-agent path finding with answer set programming."""
