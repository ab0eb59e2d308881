// Loaded into a kernel with --require: what Node would say in a container of 500 MB.
process.constrainedMemory = () => 500e6;
