/* spl/programs/queens.spl, statement for statement. */

#include "checked.h"

#define LINES 25

static void clear(int lines[LINES]) {
    for (int i = 0; i < LINES; i = i + 1) {
        lines[CHECKED(i, LINES)] = 0;
    }
}

static void place(int row, int columns[LINES], int rising[LINES], int falling[LINES], int *solutions) {
    if (row == 13) {
        *solutions = *solutions + 1;
    } else {
        for (int column = 0; column < 13; column = column + 1) {
            if (columns[CHECKED(column, LINES)] + rising[CHECKED(row + column, LINES)]
                    + falling[CHECKED(row - column + 12, LINES)] == 0) {
                columns[CHECKED(column, LINES)] = 1;
                rising[CHECKED(row + column, LINES)] = 1;
                falling[CHECKED(row - column + 12, LINES)] = 1;
                place(row + 1, columns, rising, falling, solutions);
                columns[CHECKED(column, LINES)] = 0;
                rising[CHECKED(row + column, LINES)] = 0;
                falling[CHECKED(row - column + 12, LINES)] = 0;
            }
        }
    }
}

int main(void) {
    int columns[LINES], rising[LINES], falling[LINES];
    int solutions = 0;
    clear(columns);
    clear(rising);
    clear(falling);
    place(0, columns, rising, falling, &solutions);
    printf("%d\n", solutions);
}
