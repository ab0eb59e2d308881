class Vector {
  String origin = "the file beside Main";
}
