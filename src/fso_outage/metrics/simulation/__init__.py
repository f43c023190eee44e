"""Monte Carlo and importance sampling."""
