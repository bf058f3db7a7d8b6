      PROGRAM MANDEL
C     EACH CHARACTER IS A POINT C, SHADED BY HOW LONG Z = Z*Z + C STAYS
C     NEAR ZERO. CHANGE THE CENTRE AND THE WIDTH TO LOOK CLOSER.
      PARAMETER (X0=-0.7, Y0=0., WIDTH=3.2, MOST=200)
      COMPLEX C, Z
      CHARACTER LINE*71, SHADES*12
      DATA SHADES /'  ..,,--=+*%'/
      DO 30 J = 10, -10, -1
         DO 20 I = 1, 71
C           A CHARACTER IS TALLER THAN IT IS WIDE.
            C = CMPLX(X0 + (I - 36)*WIDTH/70, Y0 + J*2.4*WIDTH/70)
            Z = 0
            LINE(I:I) = '#'
            DO 10 N = 1, MOST
               Z = Z*Z + C
               IF (REAL(Z)**2 + AIMAG(Z)**2 .GT. 4) THEN
                  K = MIN(N, 12)
                  LINE(I:I) = SHADES(K:K)
                  GO TO 20
               END IF
   10       CONTINUE
   20    CONTINUE
         PRINT '(1X, A)', LINE
   30 CONTINUE
      END
