"""Births where nobody limits them: the Hutterite part of Kono et al. (1984), for any population."""
