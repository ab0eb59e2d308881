// JLS 7.4.1: A class in a package has the package's name before its own.
package survey.tools;

public class NamedPackage {
  static class Failure extends Exception {}

  public static void main(String[] args) {
    System.out.println(new NamedPackage().getClass().getName());
    System.out.println(survey.tools.Helper.NAME + " " + new survey.tools.Helper().size);
    survey.tools.NamedPackage.Failure failure = new Failure();
    System.out.println(failure);
  }
}

class Helper {
  static final String NAME = "helper";
  protected int size = 2;
}

// out: survey.tools.NamedPackage
// out: helper 2
// out: survey.tools.NamedPackage$Failure
