"""A model of one writer's documents, and the evidence that it gives for a conversion."""
