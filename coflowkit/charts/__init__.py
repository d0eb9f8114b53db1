"""Chart data, computed once, and its drawing by matplotlib and plotly."""
