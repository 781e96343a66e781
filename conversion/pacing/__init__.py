"""How long work makes room for the writer's keys."""
