"""Quality-control data: series, reference materials and PT results, and the ways to import them."""
