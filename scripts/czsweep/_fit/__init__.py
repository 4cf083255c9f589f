"""Fits the durability curve t = t_ref (sigma / sigma0)^-b to creep-rupture tests."""
