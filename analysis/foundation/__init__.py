"""What lies under a spread base (直接基礎): keys, steps, replaced ground and lower soils."""
