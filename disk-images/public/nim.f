      PROGRAM NIM
C     A PLAYER WHO LEAVES ROWS WHOSE EXCLUSIVE OR IS ZERO CAN ALWAYS
C     WIN. THE FIRST MOVE IS YOURS, AND SO IS THE GAME IF YOU FIND IT.
      INTEGER ROW(3), TAKE, ODD
      CHARACTER*20 LINE
      DATA ROW /3, 5, 7/
      PRINT *, 'TAKE ANY NUMBER OF MATCHES FROM ONE ROW. WHOEVER TAKES'
      PRINT *, 'THE LAST ONE WINS. AN EMPTY LINE GIVES UP.'
   10 DO 20 I = 1, 3
   20 PRINT '(A, I2, 2X, 7A)', ' ROW', I, (' !', J = 1, ROW(I))
   30 PRINT *, 'TYPE A ROW AND HOW MANY TO TAKE, SUCH AS 2,1'
      READ (*, '(A)', END=90) LINE
      I = 0
      TAKE = 0
      READ (LINE, *, ERR=30, END=30) I, TAKE
      IF (I .LT. 1 .OR. I .GT. 3) GO TO 30
      IF (TAKE .LT. 1 .OR. TAKE .GT. ROW(I)) GO TO 30
      ROW(I) = ROW(I) - TAKE
      IF (ROW(1) + ROW(2) + ROW(3) .EQ. 0) THEN
         PRINT *, 'YOU WIN.'
         GO TO 90
      END IF

C     WITH NO WINNING MOVE, TAKE ONE FROM THE LONGEST ROW.
      ODD = XOR(ROW(1), XOR(ROW(2), ROW(3)))
      I = 1
      DO 40 J = 2, 3
   40 IF (ROW(J) .GT. ROW(I)) I = J
      TAKE = 1
      DO 50 J = 1, 3
         LEAVE = XOR(ROW(J), ODD)
         IF (LEAVE .LT. ROW(J)) THEN
            I = J
            TAKE = ROW(J) - LEAVE
         END IF
   50 CONTINUE
      ROW(I) = ROW(I) - TAKE
      PRINT '(A, I2, A, I2)', ' I TAKE', TAKE, ' FROM ROW', I
      IF (ROW(1) + ROW(2) + ROW(3) .GT. 0) GO TO 10
      PRINT *, 'I WIN.'
   90 PRINT *, 'TYPE RUN TO PLAY AGAIN.'
      END
