;; racket/math, and the operations on one kind of number.

(%module racket/math)

(define pi 3.141592653589793)

(define (nan? number) (%expect 'nan? real? number) (not (= number number)))
(define (infinite? number) (%expect 'infinite? real? number) (= (abs number) +inf.0))

(define (natural? value) (exact-nonnegative-integer? value))
(define (positive-integer? value) (and (integer? value) (> value 0)))
(define (negative-integer? value) (and (integer? value) (< value 0)))
(define (nonpositive-integer? value) (and (integer? value) (<= value 0)))
(define (nonnegative-integer? value) (and (integer? value) (>= value 0)))

(define (sqr number) (%expect 'sqr number? number) (* number number))
(define (conjugate number) (%checked 'conjugate number? number))

(define (sgn number)
  (%expect 'sgn real? number)
  (cond [(> number 0) (if (flonum? number) 1.0 1)]
        [(< number 0) (if (flonum? number) -1.0 -1)]
        [else number]))

(define-syntax-rule (%define-exact name to-integer)
  (define (name number) (%expect 'name rational? number) (inexact->exact (to-integer number))))

(%define-exact exact-round round)
(%define-exact exact-floor floor)
(%define-exact exact-ceiling ceiling)
(%define-exact exact-truncate truncate)

(define (degrees->radians angle) (%expect 'degrees->radians real? angle) (* angle (/ pi 180)))
(define (radians->degrees angle) (%expect 'radians->degrees real? angle) (* angle (/ 180 pi)))

(define (order-of-magnitude number)
  (unless (and (rational? number) (positive? number))
    (%argument-error 'order-of-magnitude "(and/c (>/c 0.0) (not/c +inf.0))" number))
  (let* ([size (inexact->exact number)]
         [guess (- (string-length (number->string (numerator size)))
                   (string-length (number->string (denominator size))))])
    (if (< size (expt 10 guess)) (- guess 1) guess)))

(define (sinh number)
  (%expect 'sinh number? number)
  (cond [(zero? number) number]
        ;; Here the difference would cancel, so sum the series.
        [(< (abs number) 0.13)
         (let ([square (* number number)])
           (+ number (* number square (foldr (lambda (term sum) (+ (/ 1.0 term) (* square sum)))
                                             0 '(6 120 5040 362880)))))]
        [else (/ (- (exp number) (exp (- number))) 2.0)]))

(define (cosh number)
  (%expect 'cosh number? number)
  (/ (+ (exp number) (exp (- number))) 2.0))

;; Cody and Waite's method, from their "Software Manual for the Elementary
;; Functions". The C library's differs from Racket's in the last digit.
(define (tanh number)
  (%expect 'tanh number? number)
  (let ([x (exact->inexact number)])
    (cond [(zero? number) number]
          [(< x 0.0) (- (tanh (- x)))]
          [(< x 1.29047841397589243466e-8) x]
          [(< x 0.54930614433405484570)
           (let* ([g (* x x)]
                  [p (+ (* (+ (* -0.96437492777225469787 g) -99.225929672236083313) g)
                        -1613.4119023996228053)]
                  [q (+ (* (+ (* (+ g 112.74474380534949335) g) 2233.7720718962312926) g)
                        4840.2357071988688686)])
             (+ x (* x (/ (* g p) q))))]
          [else (let ([half (- 0.5 (/ (+ 1.0 (exp (* 2.0 x)))))]) (+ half half))])))

;;; Flonums and fixnums. Each is the general operation behind a check.

(define-syntax-rule (%define-unary name test? operation)
  (define (name a) (%expect 'name test? a) (operation a)))

(define-syntax-rule (%checked-pair who test? operation a b)
  (let ([x a] [y b]) (%expect 'who test? x) (%expect 'who test? y) (operation x y)))

(define-syntax-rule (%define-binary name test? operation)
  (define (name a b) (%checked-pair name test? operation a b)))

(define-syntax-rule (%define-order name test? order)
  (%define-chain name (a b) (%checked-pair name test? order a b)))

(define-syntax-rule (%define-nary name test? operation clause ...)
  (define name
    (case-lambda
      clause ...
      [(a) (%expect 'name test? a) (operation a)]
      [(a b) (%checked-pair name test? operation a b)]
      [(a b . more) (foldl (lambda (next result) (name result next)) (name a b) more)])))

(%module racket/flonum)

(%define-nary fl+ flonum? + [() 0.0])
(%define-nary fl- flonum? -)
(%define-nary fl* flonum? * [() 1.0])
(%define-nary fl/ flonum? /)
(%define-nary flmin flonum? min)
(%define-nary flmax flonum? max)
(%define-order fl= flonum? =)
(%define-order fl< flonum? <)
(%define-order fl> flonum? >)
(%define-order fl<= flonum? <=)
(%define-order fl>= flonum? >=)
(%define-unary flabs flonum? abs)
(%define-unary flfloor flonum? floor)
(%define-unary flceiling flonum? ceiling)
(%define-unary flround flonum? round)
(%define-unary fltruncate flonum? truncate)
(%define-unary flsin flonum? sin)
(%define-unary flcos flonum? cos)
(%define-unary fltan flonum? tan)
(%define-unary flatan flonum? atan)
(%define-unary flexp flonum? exp)
(%define-unary flsqrt flonum? (lambda (x) (if (< x 0.0) +nan.0 (sqrt x))))
(%define-unary fllog flonum? (lambda (x) (if (< x 0.0) +nan.0 (log (abs x)))))
(%define-unary flasin flonum? (lambda (x) (if (> (abs x) 1.0) +nan.0 (asin x))))
(%define-unary flacos flonum? (lambda (x) (if (> (abs x) 1.0) +nan.0 (acos x))))
(%define-binary flexpt flonum?
  (lambda (x y) (if (and (< x 0.0) (rational? y) (not (integer? y))) +nan.0 (expt x y))))
(%define-unary ->fl exact-integer? exact->inexact)
(%define-unary fl->exact-integer flonum?
  (lambda (x) (inexact->exact (%checked 'fl->exact-integer integer? x))))

(%module racket/fixnum)

(%define-nary fx+ fixnum? + [() 0])
(%define-nary fx- fixnum? -)
(%define-nary fx* fixnum? * [() 1])
(%define-nary fxmin fixnum? min)
(%define-nary fxmax fixnum? max)
(%define-nary fxand fixnum? bitwise-and [() -1])
(%define-nary fxior fixnum? bitwise-ior [() 0])
(%define-nary fxxor fixnum? bitwise-xor [() 0])
(%define-order fx= fixnum? =)
(%define-order fx< fixnum? <)
(%define-order fx> fixnum? >)
(%define-order fx<= fixnum? <=)
(%define-order fx>= fixnum? >=)
(%define-binary fxquotient fixnum? quotient)
(%define-binary fxremainder fixnum? remainder)
(%define-binary fxmodulo fixnum? modulo)
(%define-binary fxlshift fixnum? arithmetic-shift)
(%define-binary fxrshift fixnum? (lambda (bits count) (arithmetic-shift bits (- count))))
(%define-unary fxabs fixnum? abs)
(%define-unary fxnot fixnum? bitwise-not)
(%define-unary fx->fl fixnum? exact->inexact)
(%define-unary fl->fx flonum? exact-truncate)
