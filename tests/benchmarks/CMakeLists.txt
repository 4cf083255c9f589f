# scripts/bench runs every program here whose name starts with bench_.
