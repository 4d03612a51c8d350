"""What is solved and read on each mesh of a load path, and the meshes of a collapse."""
