      PROGRAM GAUSS
C     TIMES GAUSSIAN ELIMINATION WITH PARTIAL PIVOTING. THE RIGHT SIDE,
C     IN THE LAST COLUMN, IS MADE SO THAT EVERY UNKNOWN SHOULD BE 1.
      PARAMETER (N=100)
      COMMON A(N, N+1)
      DO 10 I = 1, N
         A(I, N+1) = 0
         DO 10 J = 1, N
            A(I, J) = RANF() - 0.5
   10       A(I, N+1) = A(I, N+1) + A(I, J)

      START = SECOND()
      DO 40 K = 1, N - 1
         L = K
         DO 20 I = K + 1, N
   20    IF (ABS(A(I, K)) .GT. ABS(A(L, K))) L = I
         DO 30 J = K, N + 1
            T = A(L, J)
            A(L, J) = A(K, J)
   30       A(K, J) = T
         DO 40 J = K + 1, N + 1
            T = A(K, J)/A(K, K)
            DO 40 I = K + 1, N
   40          A(I, J) = A(I, J) - T*A(I, K)
      DO 50 K = N, 1, -1
         T = A(K, N+1)/A(K, K)
         A(K, N+1) = T
         DO 50 I = 1, K - 1
   50       A(I, N+1) = A(I, N+1) - T*A(I, K)
      TIME = SECOND() - START

      WORST = 0
      DO 60 I = 1, N
   60 WORST = MAX(WORST, ABS(A(I, N+1) - 1))
      PRINT 70, N, TIME, (2.*N**3/3 + 2.*N**2)/TIME/1E6, WORST
   70 FORMAT (I4, ' EQUATIONS TOOK', F7.3, ' SECONDS OF 6600 TIME.' /
     +        ' THAT IS', F6.2, ' MEGAFLOPS.' /
     +        ' THE LARGEST ERROR IS', 1PE9.1)
      END
