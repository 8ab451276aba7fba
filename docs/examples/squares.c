// Calls squares.mlir.

#include <stdio.h>

long squareTwice(long n);

int main(void) { printf("%ld\n", squareTwice(3)); }
