;; In R7RS, a promise keeps the first value that its body returns.
(define depth 3)
(define p (delay (let ((mine depth))
                   (when (> depth 0) (set! depth (- depth 1)) (force p))
                   mine)))
(display (force p))
(newline)
