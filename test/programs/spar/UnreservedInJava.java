// A .java file reserves none of Spar's words.
public class UnreservedInJava {
    static class complex { int type = 1; }

    static int foreach(int each, int inline) { return each + inline; }

    public static void main(String[] args) {
        int pragma = 2, globalpragmas = 3, __print = 4, __println = 5, __string = 6, __delete = 7;
        System.out.println(foreach(new complex().type, pragma + globalpragmas + __print + __println + __string + __delete));
    }
}
