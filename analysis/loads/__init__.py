"""Load cases (荷重の組合せ), and the weights and loads that act in them."""
