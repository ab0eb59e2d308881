// JLS 8.3.2: Initialisers run in textual order, so an early one can see a later field's default.
public class FieldInitializerOrder {
  static int early = peek(), viaName = FieldInitializerOrder.late + 1;
  static int late = 7;

  static int peek() { return late; }

  int first = this.second + 1;
  int second = 5;
  int third = second * 2;
  {
    fourth = 9;
    System.out.println("block sees " + this.fourth);
  }
  int fourth = 4;
  { fifth = 9; }
  int fifth;

  public static void main(String[] args) {
    System.out.println(early + " " + viaName + " " + late);
    FieldInitializerOrder o = new FieldInitializerOrder();
    System.out.println(o.first + " " + o.third + " " + o.fourth + " " + o.fifth);
  }
}

// out: 0 1 7
// out: block sees 9
// out: 1 10 4 9
