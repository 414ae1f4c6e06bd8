// Never runs, as capture.vert draws with the rasteriser off; ES links no program without it.

void main() {}
