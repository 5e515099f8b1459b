/* spl/programs/matrix.spl, statement for statement. The checksum needs -fwrapv. */

#include "checked.h"

#define SIZE 400
#define AT(matrix, row, column) matrix[CHECKED(row, SIZE)][CHECKED(column, SIZE)]

typedef int Matrix[SIZE][SIZE];

static void fill(Matrix m, int step) {
    for (int row = 0; row < SIZE; row = row + 1) {
        for (int column = 0; column < SIZE; column = column + 1) {
            int n = row * step + column * column;
            AT(m, row, column) = n - n / 19 * 19 - 9;
        }
    }
}

static void multiply(Matrix a, Matrix b, Matrix product) {
    for (int row = 0; row < SIZE; row = row + 1) {
        for (int column = 0; column < SIZE; column = column + 1) {
            int sum = 0;
            for (int k = 0; k < SIZE; k = k + 1) {
                sum = sum + AT(a, row, k) * AT(b, k, column);
            }
            AT(product, row, column) = sum;
        }
    }
}

static void print_checksum(Matrix m) {
    int checksum = 0;
    for (int row = 0; row < SIZE; row = row + 1) {
        for (int column = 0; column < SIZE; column = column + 1) {
            checksum = checksum * 31 + AT(m, row, column);
        }
    }
    printf("%d\n", checksum);
}

int main(void) {
    Matrix a, b, product;
    fill(a, 3);
    fill(b, 7);
    multiply(a, b, product);
    print_checksum(product);
}
