/* The examples of van Engelen and Gallivan, and of Franke and O'Boyle. */
#include <stdio.h>

static void lsp_az(int *f, const int *lsp)
{
    int i, j;

    f += 2;
    lsp += 2;
    for (i = 2; i <= 5; i++) {
        *f = f[-2];
        for (j = 1; j < i; j++, f--)
            *f += f[-2] - 2 * (*lsp) * f[-1];
        *f -= 2 * (*lsp);
        f += i;
        lsp += 2;
    }
}

static void fft(int *x, int size, int stages)
{
    int b = size / 2, n = 2;
    int *p, *q;

    for (int s = 0; s < stages; s++) {
        p = x;
        q = p + b;
        for (int i = 0; i < n / 2; i++) {
            for (int j = 0; j < b; j++) {
                int t = *p - *q;
                *p += *q;
                *q = t;
                p++;
                q++;
            }
            p += b;
            q += b;
        }
        n = n * 2;
        b = b / 2;
    }
}

static void figure9(int *a, int *b, int n, int j)
{
    int *p = a, *q = b + n;

    for (int i = 0; i < n; i++) {
        p += j++;
        *p++ = *q--;
    }
}

#define X 3
#define Y 5
#define Z 4

static int A[X * Y], B[Z * Y], C[Z * X];

static void matrix2(void)
{
    int *p_a = &A[0];
    int *p_b = &B[0];
    int *p_c = &C[0];
    int i, f, k;

    for (k = 0; k < Z; k++) {
        p_a = &A[0];
        for (i = 0; i < X; i++) {
            p_b = &B[k * Y];
            *p_c = *p_a++ * *p_b++;
            for (f = 0; f < Y - 2; f++)
                *p_c += *p_a++ * *p_b++;
            *p_c++ += *p_a++ * *p_b++;
        }
    }
}

static int D[X][Y], E[Z][Y], F[Z][X];

static void matrix2_rows(void)
{
    int *p_a, *p_b, *p_c = &F[0][0];
    int i, f, k;

    for (k = 0; k < Z; k++) {
        p_a = (int *)D;
        for (i = 0; i < X; i++) {
            p_b = E[k];
            *p_c = *p_a++ * *p_b++;
            for (f = 0; f < Y - 2; f++)
                *p_c += *p_a++ * *p_b++;
            *p_c++ += *p_a++ * *p_b++;
        }
    }
}

int main(void)
{
    int u[64], v[64];

    for (int i = 0; i < 64; i++)
        u[i] = v[i] = i * 7 % 5 - 2;
    for (int i = 0; i < X * Y; i++)
        A[i] = D[i / Y][i % Y] = i - 4;
    for (int i = 0; i < Z * Y; i++)
        B[i] = E[i / Y][i % Y] = 9 - i;
    lsp_az(u, v);
    fft(v, 32, 5);
    figure9(u + 8, v, 6, 1);
    matrix2();
    matrix2_rows();
    for (int i = 0; i < 64; i++)
        printf("%d %d %d %d\n", u[i], v[i], C[i % (Z * X)], F[i % Z][i % X]);
    return 0;
}
