;; racket/format: values as strings of a given width.

(%module racket/format)

(define-syntax-rule (%define-formatter name pattern default-separator default-marker)
  (define (name #:separator [separator default-separator]
                #:width [width #f]
                #:max-width [max-width (or width +inf.0)]
                #:min-width [min-width (or width 0)]
                #:limit-marker [marker default-marker]
                #:limit-prefix? [limit-prefix? #f]
                #:align [align 'left]
                #:pad-string [padding " "]
                #:left-pad-string [left-padding padding]
                #:right-pad-string [right-padding padding]
                . items)
    (%pad (%limit (string-join (map (lambda (item) (format pattern item)) items) separator)
                  max-width marker limit-prefix?)
          min-width align left-padding right-padding)))

(%define-formatter ~a "~a" "" "")
(%define-formatter ~s "~s" " " "...")
(%define-formatter ~v "~v" " " "...")
(%define-formatter ~e "~e" " " "...")
(%define-formatter ~.a "~.a" "" "")
(%define-formatter ~.s "~.s" " " "...")
(%define-formatter ~.v "~.v" " " "...")

(define (%limit text width marker prefix?)
  (let ([size (string-length text)] [kept (- width (string-length marker))])
    (cond [(<= size width) text]
          [prefix? (string-append marker (substring text (- size kept)))]
          [else (string-append (substring text 0 kept) marker)])))

;; The left padding starts with the whole of its string, and the right one ends so.
(define (%pad text width align left-padding right-padding)
  (define (repeat padding size offset)
    (build-string size (lambda (index)
                         (string-ref padding (modulo (+ index offset) (string-length padding))))))
  (%expect '~a exact-nonnegative-integer? width)
  (let* ([room (max 0 (- width (string-length text)))]
         [left (case align
                 [(left) 0]
                 [(center) (quotient room 2)]
                 [(right) room]
                 [else (%argument-error '~a "(or/c 'left 'right 'center)" align)])]
         [right (- room left)])
    (string-append (repeat left-padding left 0) text (repeat right-padding right (- right)))))

;;; Numbers

(define (~r number #:sign [sign #f] #:base [base 10] #:precision [precision 6]
            #:notation [notation 'positional] #:min-width [width 1] #:pad-string [padding " "])
  (%expect '~r rational? number)
  (let* ([radix (if (pair? base) (cadr base) base)]
         [size (abs (inexact->exact number))]
         [text (if (eq? (if (procedure? notation) (notation number) notation) 'exponential)
                   (%exponential size radix precision)
                   (%positional size radix precision))]
         [marks (%sign-marks number sign)])
    (string-append (car marks)
                   (%pad (if (pair? base) (string-upcase text) text) width 'right padding padding)
                   (cadr marks))))

;; What goes before the digits, and what after.
(define (%sign-marks number sign)
  (let* ([table (case sign
                  [(#f) '("" "" "-")]
                  [(+) '("+" "" "-")]
                  [(++) '("+" "+" "-")]
                  [(parens) '("" "" ("(" ")"))]
                  [else sign])]
         [marks (list-ref table (cond [(or (negative? number) (eqv? number -0.0)) 2]
                                      [(zero? number) 1]
                                      [else 0]))])
    (if (string? marks) (list marks "") marks)))

(define (%digits number radix count)
  (let loop ([number number] [count count] [digits '()])
    (if (and (zero? number) (<= count 0))
        (list->string digits)
        (loop (quotient number radix)
              (- count 1)
              (cons (string-ref "0123456789abcdefghijklmnopqrstuvwxyz" (remainder number radix))
                    digits)))))

;; A precision is a limit on the digits after the point, or (= count).
(define (%fraction-digits precision) (if (pair? precision) (cadr precision) precision))

(define (%positional size radix precision)
  (let* ([count (%fraction-digits precision)]
         [scale (expt radix count)]
         [scaled (floor (+ (* size scale) 1/2))]
         [whole (%digits (quotient scaled scale) radix 1)]
         [fraction (%digits (remainder scaled scale) radix count)]
         [shown (if (pair? precision) fraction (%trim '~r fraction "0" #f #t #t))])
    (if (and (equal? shown "") (not (pair? precision))) whole (string-append whole "." shown))))

(define (%exponential size radix precision)
  (let* ([half-unit (/ (expt radix (- (%fraction-digits precision))) 2)]
         [exponent (let find ([size size] [exponent 0])
                     (cond [(< 0 size (- 1 (/ half-unit radix))) (find (* size radix) (- exponent 1))]
                           [(>= size (- radix half-unit)) (find (/ size radix) (+ exponent 1))]
                           [else exponent]))])
    (string-append (%positional (/ size (expt radix exponent)) radix precision)
                   (if (= radix 10) "e" (format "×~a^" radix))
                   (if (negative? exponent) "-" "+")
                   (%digits (abs exponent) 10 2))))
