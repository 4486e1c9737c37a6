module shop {
  requires dev.jmmcheck;

  uses shop.Counter;

  provides shop.Counter with
      shop.CellCounter;
}
